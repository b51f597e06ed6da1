//! Runs jobs on several threads, and gives their results in order.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Mutex, PoisonError};
use std::thread;

use crate::error::{Result, error};

type Job<Tools> = Box<dyn FnOnce(&mut Tools) + Send>;

enum Pending<T> {
    Done(Result<T>),
    /// The lock only lets a codec be `Sync`.
    Running(Mutex<Receiver<Result<T>>>),
}

/// Each thread has `Tools` of its own. Threads start when there is work for them, and end when this is dropped.
pub struct Workers<Tools, T> {
    threads: usize,
    started: usize,
    own_tools: Tools,
    jobs: Sender<Job<Tools>>,
    queue: Arc<Mutex<Receiver<Job<Tools>>>>,
    pending: VecDeque<Pending<T>>,
}

impl<Tools: Default + 'static, T: Send + 'static> Workers<Tools, T> {
    /// 0 threads are one for each core.
    pub fn new(threads: usize) -> Self {
        let (jobs, queue) = channel();
        let (queue, pending) = (Arc::new(Mutex::new(queue)), VecDeque::new());
        Self { threads, started: 0, own_tools: Tools::default(), jobs, queue, pending }
    }

    /// Whether a result should be taken before another job is given. One job waits, so that no thread has to.
    pub fn is_full(&self) -> bool {
        self.pending.len() > if self.threads > 1 { self.threads } else { 0 }
    }

    pub fn add_result(&mut self, result: Result<T>) {
        self.pending.push_back(Pending::Done(result));
    }

    /// A job that `is_alone` is done at once, since a thread would cost more than it gains.
    pub fn add(&mut self, is_alone: bool, job: impl FnOnce(&mut Tools) -> Result<T> + Send + 'static) {
        if !is_alone {
            self.start_thread();
        }
        if is_alone || self.started == 0 {
            let result = job(&mut self.own_tools);
            return self.add_result(result);
        }
        let (sender, receiver) = channel();
        _ = self.jobs.send(Box::new(move |tools| _ = sender.send(job(tools))));
        self.pending.push_back(Pending::Running(Mutex::new(receiver)));
    }

    fn start_thread(&mut self) {
        if self.threads == 0 {
            self.threads = thread::available_parallelism().map_or(1, usize::from);
        }
        if self.threads > 1 && self.started < self.threads {
            let queue = Arc::clone(&self.queue);
            let work = move || {
                let mut tools = Tools::default();
                while let Some(job) = queue.lock().ok().and_then(|queue| queue.recv().ok()) {
                    job(&mut tools);
                }
            };
            // Where no thread can be had, the caller's does the work.
            self.started += usize::from(thread::Builder::new().spawn(work).is_ok());
        }
    }

    /// Waits for the oldest result.
    pub fn take(&mut self) -> Option<Result<T>> {
        Some(match self.pending.pop_front()? {
            Pending::Done(result) => result,
            Pending::Running(receiver) => {
                let receiver = receiver.into_inner().unwrap_or_else(PoisonError::into_inner);
                receiver.recv().unwrap_or_else(|_| Err(error!(Io, "a thread has stopped")))
            }
        })
    }

    pub fn clear(&mut self) {
        self.pending.clear();
    }
}
