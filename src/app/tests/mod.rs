//! Journeys through the window.
