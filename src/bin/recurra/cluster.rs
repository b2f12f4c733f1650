//! Running as one of several MPI ranks. All ranks run the same command, and share the sample jobs.

use std::sync::Arc;

use recurra::{Cluster, Control, Error, ErrorKind, Result};

/// This process's place among the ranks. Dropping it waits for the others, and ends MPI.
pub struct Membership {
    cluster: Option<Arc<dyn Cluster>>,
    /// Why the ranks cannot work together, if they cannot.
    obstacle: Option<&'static str>,
    #[cfg(feature = "mpi")]
    _universe: Option<mpi::environment::Universe>,
}

/// Whether `mpirun` or its like started this process.
pub fn is_launched() -> bool {
    ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMIX_RANK"].iter().any(|name| std::env::var_os(name).is_some())
}

/// Joins the other ranks if a launcher started this process, and otherwise stands alone.
#[cfg(feature = "mpi")]
pub fn join() -> Membership {
    // Starting MPI takes a good part of a second, so a lone process does not.
    let universe = is_launched().then(|| mpi::initialize_with_threading(mpi::Threading::Serialized)).flatten();
    let cluster = universe.is_some().then(|| Arc::new(world::World::new()) as Arc<dyn Cluster>);
    let cluster = cluster.filter(|cluster| cluster.size() > 1);
    // Messages leave from whichever thread runs the solver, one at a time.
    let is_too_weak = universe.as_ref().is_some_and(|(_, granted)| *granted < mpi::Threading::Serialized);
    Membership {
        obstacle: (is_too_weak && cluster.is_some())
            .then_some("this MPI library does not grant MPI_THREAD_SERIALIZED; use one that is built for threads"),
        cluster,
        _universe: universe.map(|(universe, _)| universe),
    }
}

/// Without the feature `mpi` a process stands alone, and several would each write the whole answer.
#[cfg(not(feature = "mpi"))]
pub fn join() -> Membership {
    let is_several = |name: &&str| std::env::var(name).is_ok_and(|size| size.parse().is_ok_and(|size: usize| size > 1));
    let has_others =
        is_launched() && ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"].iter().any(is_several);
    let obstacle =
        "several ranks were started, but this build has no MPI; build with `--features mpi`, or start one process";
    Membership { cluster: None, obstacle: has_others.then_some(obstacle) }
}

impl Membership {
    pub fn check(&self) -> Result<()> {
        self.obstacle.map_or(Ok(()), |cause| Err(Error::new(ErrorKind::Input, cause)))
    }

    /// Whether this rank is the one that prints.
    pub fn is_first(&self) -> bool {
        self.cluster.as_ref().is_none_or(|cluster| cluster.rank() == 0)
    }

    pub fn size(&self) -> usize {
        self.cluster.as_ref().map_or(1, |cluster| cluster.size())
    }

    pub fn attach(&self, control: Control) -> Control {
        self.cluster.iter().cloned().fold(control, Control::with_cluster)
    }
}

impl Drop for Membership {
    fn drop(&mut self) {
        self.cluster.iter().for_each(|cluster| cluster.rejoin());
    }
}

#[cfg(feature = "mpi")]
mod world {
    use mpi::topology::SimpleCommunicator;
    use mpi::traits::{Communicator, CommunicatorCollectives, Root};
    use recurra::{Cluster, Result};

    pub struct World {
        rank: usize,
        size: usize,
    }

    impl World {
        pub fn new() -> Self {
            let world = SimpleCommunicator::world();
            Self { rank: world.rank() as usize, size: world.size() as usize }
        }
    }

    impl Cluster for World {
        fn rank(&self) -> usize {
            self.rank
        }

        fn size(&self) -> usize {
            self.size
        }

        fn exchange(&self, words: Vec<u64>) -> Result<Vec<Vec<u64>>> {
            let (world, mut lengths) = (SimpleCommunicator::world(), vec![0usize; self.size]);
            world.all_gather_into(&words.len(), &mut lengths[..]);
            let mut messages: Vec<_> = lengths.into_iter().map(|length| vec![0; length]).collect();
            messages[self.rank] = words;
            for (rank, message) in (0..).zip(&mut messages) {
                // MPI counts in 32 bits.
                message.chunks_mut(1 << 27).for_each(|piece| world.process_at_rank(rank).broadcast_into(piece));
            }
            Ok(messages)
        }
    }
}
