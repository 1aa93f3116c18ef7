//! Command line, experiments, traces, reports and converters for devs-core models.
