//! Linear and mixed-integer programs, whichever solver the build has.
