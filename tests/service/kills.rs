//! Kills at random moments under load. `LOCOH_TEST_KILLS` sets how many.

use std::sync::RwLock;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;

use rand::rngs::StdRng;
use rand::{Rng, SeedableRng};
use reqwest::blocking::Client;
use rustix::process::{Signal, kill_process};
use serde_json::{Value, json};

use crate::database::postgres_server;
use crate::server::Server;

/// A semi-quasi-homogeneous curve, whose Milnor number is known from its principal part.
fn curve(random: &mut StdRng) -> (Value, u64) {
    let (a, b, c) =
        (random.random_range(3..14u64), random.random_range(3..14), random.random_range(1..9));
    let f = format!("x^{a}+y^{b}+{c}*x^{}*y^{}", a / 2 + 1, b / 2 + 1);
    (json!({"f": f, "cache": random.random_bool(0.7)}), (a - 1) * (b - 1))
}

/// Submits until told to stop, and returns the jobs that were acknowledged.
fn keep_submitting(seed: u64, url: &RwLock<String>, is_over: &AtomicBool) -> Vec<(String, u64)> {
    let (mut random, mut jobs) = (StdRng::seed_from_u64(seed), Vec::new());
    let client = Client::builder().no_proxy().build().unwrap();
    for _ in (0..100_000).take_while(|_| !is_over.load(SeqCst)) {
        let (request, multiplicity) = curve(&mut random);
        let address =
            format!("{}/v1/standard-basis?wait={}", url.read().unwrap(), 0.01 * (seed % 2) as f64);
        if let Ok(job) =
            client.post(address).json(&request).send().and_then(|reply| reply.json::<Value>())
        {
            jobs.push((
                job["id"].as_str().unwrap_or_else(|| panic!("{job}")).to_owned(),
                multiplicity,
            ));
        }
        std::thread::sleep(Duration::from_millis(random.random_range(0..20)));
    }
    jobs
}

#[test]
fn no_acknowledged_job_is_lost_and_no_answer_is_wrong() {
    let kills = std::env::var("LOCOH_TEST_KILLS").map_or(6, |count| count.parse().unwrap());
    let mut server = Server::start();
    let mut worker = postgres_server().map(|_| server.worker(&[]));
    let (url, is_over) = (&RwLock::new(server.url.clone()), &AtomicBool::new(false));
    let jobs: Vec<(String, u64)> = std::thread::scope(|scope| {
        let clients: Vec<_> =
            (0..4).map(|seed| scope.spawn(move || keep_submitting(seed, url, is_over))).collect();
        let mut random = StdRng::seed_from_u64(7);
        for round in 0..kills {
            std::thread::sleep(Duration::from_millis(random.random_range(0..150)));
            if let Some(&engine) = server.process.engines().first().filter(|_| round % 3 == 0) {
                let _ = kill_process(engine, Signal::KILL);
            }
            std::thread::sleep(Duration::from_millis(random.random_range(0..150)));
            match &mut worker {
                Some(worker) if round % 2 == 1 => {
                    worker.stop(Signal::KILL);
                    *worker = server.worker(&[]);
                }
                _ => {
                    server.kill_and_restart();
                    *url.write().unwrap() = server.url.clone();
                }
            }
        }
        is_over.store(true, SeqCst);
        clients.into_iter().flat_map(|client| client.join().unwrap()).collect()
    });
    assert!(jobs.len() > kills);
    for (id, multiplicity) in &jobs {
        let job = server.await_end(&format!("/v1/jobs/{id}"));
        assert_eq!(job["result"]["multiplicity"], *multiplicity, "{job}");
        assert_eq!(job["result"], locoh::compute("standard-basis", &job["input"]).unwrap());
    }
    println!("{kills} kills, {} acknowledged jobs, all right", jobs.len());
}
