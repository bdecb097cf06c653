//! What a dispatcher asks of a plan during the day.
