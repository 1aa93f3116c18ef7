//! Bytes that are written once and read many times, in constant memory.

use std::{
    fs::File,
    io::{self, Read, Seek, SeekFrom, Write},
    sync::{Mutex, PoisonError},
};

/// Beyond this many bytes, a spool moves to a file.
const MOST_IN_MEMORY: usize = 1 << 18;

/// Its file has no name, so it goes with the process. Any number of threads may read it at once.
#[derive(Debug, Default)]
pub struct Spool {
    file: Option<Mutex<File>>,
    in_file: u64,
    /// The bytes after those in the file.
    tail: Vec<u8>,
    /// There is no room for a file, so the rest stays in memory.
    is_disk_full: bool,
}

/// Reads a [`Spool`] from its start.
#[derive(Debug)]
pub struct SpoolReader<'a> {
    spool: &'a Spool,
    position: u64,
}

impl Spool {
    /// The first `len` bytes of an ordinary file, only to be read.
    pub(crate) fn of_file(file: File, len: u64) -> Self {
        Self { file: Some(Mutex::new(file)), in_file: len, ..Self::default() }
    }

    pub fn push(&mut self, bytes: &[u8]) {
        self.tail.extend_from_slice(bytes);
        if self.tail.len() > MOST_IN_MEMORY && !self.is_disk_full {
            self.is_disk_full = self.spill().is_err();
        }
    }

    pub fn reader(&self) -> SpoolReader<'_> {
        SpoolReader { spool: self, position: 0 }
    }

    pub fn size(&self) -> u64 {
        self.in_file + self.tail.len() as u64
    }

    fn spill(&mut self) -> io::Result<()> {
        let file = match &mut self.file {
            Some(file) => file,
            None => self.file.insert(Mutex::new(tempfile::tempfile()?)),
        };
        let file = file.get_mut().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(self.in_file))?;
        file.write_all(&self.tail)?;
        self.in_file += self.tail.len() as u64;
        self.tail.clear();
        Ok(())
    }
}

impl Read for SpoolReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Spool { file, in_file, tail, .. } = self.spool;
        let count = match file {
            Some(file) if self.position < *in_file => {
                let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
                file.seek(SeekFrom::Start(self.position))?;
                match (&*file).take(in_file - self.position).read(buffer)? {
                    0 if !buffer.is_empty() => {
                        return Err(io::Error::other("the file shrank while it was read"));
                    }
                    count => count,
                }
            }
            _ => (&tail[(self.position - in_file) as usize..]).read(buffer)?,
        };
        self.position += count as u64;
        Ok(count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_spool_reads_back_and_keeps_little_in_memory() {
        let bytes: Vec<u8> = (0..250_001_u32).flat_map(u32::to_le_bytes).collect();
        let mut spool = Spool::default();
        bytes.chunks(1000).for_each(|chunk| spool.push(chunk));
        assert!(spool.tail.capacity() <= 2 * MOST_IN_MEMORY);
        let (mut first, mut second, mut read) = (spool.reader(), spool.reader(), vec![0; 5]);
        first.read_exact(&mut read).unwrap();
        io::copy(&mut second, &mut io::sink()).unwrap();
        first.read_to_end(&mut read).unwrap();
        assert!(read == bytes);
    }
}
