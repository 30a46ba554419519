//! Reading all that a program wrote to a pseudo-terminal.

use std::fs::File;
use std::io::{Read, Result};

/// The side of a pseudo-terminal that shows what is written to the other.
pub struct Master(pub File);

impl Read for Master {
    /// The end comes as an error. Linux can give that while the program's last bytes are still on their way, and a
    /// second read waits for them.
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize> {
        let count = self.0.read(buffer).or_else(|_| self.0.read(buffer));
        Ok(count.unwrap_or(0))
    }
}
