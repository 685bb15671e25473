//! What this process counts, for Prometheus.

use std::sync::LazyLock;

use prometheus::core::Collector;
use prometheus::{
    HistogramOpts, HistogramVec, IntCounter, IntCounterVec, IntGauge, Opts, Registry, TextEncoder,
};

use crate::runtime::error::{Error, Result};

const SECONDS: [f64; 14] =
    [0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.3, 1.0, 3.0, 10.0, 60.0, 600.0, 3600.0, 86400.0];

pub static METRICS: LazyLock<Metrics> =
    LazyLock::new(|| Metrics::new().expect("the names are valid and distinct"));

pub struct Metrics {
    registry: Registry,
    pub database_up: IntGauge,
    pub queue_depth: IntGauge,
    pub running_jobs: IntGauge,
    pub cache_hits: IntCounterVec,
    pub cache_misses: IntCounterVec,
    pub engine_deaths: IntCounter,
    pub queue_seconds: HistogramVec,
    pub job_seconds: HistogramVec,
    pub request_seconds: HistogramVec,
}

fn added<C: Collector + Clone + 'static>(registry: &Registry, metric: C) -> prometheus::Result<C> {
    registry.register(Box::new(metric.clone())).map(|()| metric)
}

impl Metrics {
    fn new() -> prometheus::Result<Self> {
        let registry = Registry::new();
        let gauge = |name, help| added(&registry, IntGauge::new(name, help)?);
        let by_kind =
            |name, help| added(&registry, IntCounterVec::new(Opts::new(name, help), &["kind"])?);
        let seconds = |name, help, labels| {
            let options = HistogramOpts::new(name, help).buckets(SECONDS.into());
            added(&registry, HistogramVec::new(options, labels)?)
        };
        let deaths =
            IntCounter::new("locoh_engine_deaths_total", "Child processes that died in a job")?;
        Ok(Self {
            database_up: gauge(
                "locoh_database_up",
                "Whether the database can be read and written",
            )?,
            queue_depth: gauge("locoh_queue_depth", "Queued jobs, in the whole database")?,
            running_jobs: gauge("locoh_running_jobs", "Running jobs, in the whole database")?,
            cache_hits: by_kind(
                "locoh_cache_hits_total",
                "Jobs served by the cache or by another job's computation",
            )?,
            cache_misses: by_kind("locoh_cache_misses_total", "Jobs that needed a computation")?,
            engine_deaths: added(&registry, deaths)?,
            queue_seconds: seconds(
                "locoh_queue_wait_seconds",
                "Time before a computation began",
                &["kind"],
            )?,
            job_seconds: seconds(
                "locoh_job_duration_seconds",
                "Time that a computation ran",
                &["kind", "outcome"],
            )?,
            request_seconds: seconds(
                "locoh_request_duration_seconds",
                "Time to answer a request",
                &["route", "status"],
            )?,
            registry,
        })
    }

    pub fn render(&self) -> Result<String> {
        TextEncoder::new().encode_to_string(&self.registry.gather()).map_err(Error::internal)
    }
}
