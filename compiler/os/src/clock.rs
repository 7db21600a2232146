//! The system's clocks.

use rustix::time::{ClockId, clock_gettime};
use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Calendar,
    Monotonic,
    ProcessCpu,
    ThreadCpu,
}

/// A clock as a program sees it, which runs in the process that has built it.
#[derive(Clone, Copy, Debug)]
pub struct Clock {
    id: ClockId,
    origin: Duration,
}

impl Clock {
    /// A clock of processor time counts from this call.
    pub fn start(kind: Kind) -> Clock {
        let (id, from_now) = match kind {
            Kind::Calendar => (ClockId::Realtime, false),
            Kind::Monotonic => (ClockId::Monotonic, false),
            Kind::ProcessCpu => (ClockId::ProcessCPUTime, true),
            Kind::ThreadCpu => (ClockId::ThreadCPUTime, true),
        };
        let absolute = Clock { id, origin: Duration::ZERO };
        if from_now { Clock { id, origin: absolute.read() } } else { absolute }
    }

    pub fn read(&self) -> Duration {
        Duration::try_from(clock_gettime(self.id)).unwrap_or_default().saturating_sub(self.origin)
    }
}
