//! The blocks of an `.osm.pbf` file, checked and decoded in parallel.

use std::{
    fs::File,
    io::{BufReader, Seek},
    path::Path,
};

use osmpbf::{Blob, BlobReader, BlobType, ByteOffset, PrimitiveBlock};
use rayon::prelude::*;

use crate::travel::{
    Bounds, Point,
    monitor::{Halt, ProgressMonitor},
};

const FOREIGN: &str = "is not an OpenStreetMap extract in the .osm.pbf format";
const BROKEN: &str = "is cut short or damaged; download it again";
const UNDERSTOOD: [&str; 2] = ["OsmSchema-V0.6", "DenseNodes"];
/// How many blocks are in memory at once.
const BATCH: usize = 16;

pub(in crate::travel) struct Blocks {
    reader: BlobReader<BufReader<File>>,
    /// Where each block of data starts.
    offsets: Vec<ByteOffset>,
    /// Those of them that hold nodes, and ways, once [`Self::all`] has seen them.
    with_nodes: Vec<ByteOffset>,
    with_ways: Vec<ByteOffset>,
    /// The area that the extract was cut to, if it says.
    pub bounds: Option<Bounds>,
    pub bytes: u64,
}

fn fault(words: &str) -> Halt {
    Halt::Failed(words.into())
}

impl Blocks {
    pub fn open(path: &Path) -> Result<Self, Halt> {
        let unread = |error: std::io::Error| fault(&format!("cannot be read: {error}"));
        let mut file = File::open(path).map_err(unread)?;
        let length = file.seek(std::io::SeekFrom::End(0)).map_err(unread)?;
        file.rewind().map_err(unread)?;
        let mut reader = BlobReader::new_seekable(BufReader::new(file)).map_err(|_| fault(FOREIGN))?;

        // The decoder takes a file that stops between two fields for a whole one, so the blocks' sizes are added up.
        let (mut header, mut offsets, mut end) = (None, Vec::new(), 0);
        while let Some(next) = reader.next_header_skip_blob() {
            let words = if header.is_some() { BROKEN } else { FOREIGN };
            let Ok((blob, Some(offset))) = next else { return Err(fault(words)) };
            match blob.blob_type() {
                _ if blob.get_blob_size() <= 0 => return Err(fault(words)),
                BlobType::OsmHeader => header = header.or(Some(offset)),
                _ if header.is_none() => return Err(fault(FOREIGN)),
                BlobType::OsmData => offsets.push(offset),
                BlobType::Unknown(_) => {}
            }
            end = reader.seek_raw(std::io::SeekFrom::Current(0)).map_err(|_| fault(BROKEN))?;
        }
        let header = header.ok_or_else(|| fault(FOREIGN))?;
        if end != length {
            return Err(fault(BROKEN));
        }
        let header =
            reader.blob_from_offset(header).and_then(|blob| blob.to_headerblock()).map_err(|_| fault(BROKEN))?;
        if let Some(feature) = header.required_features().iter().find(|feature| !UNDERSTOOD.contains(&feature.as_str()))
        {
            return Err(fault(&format!("needs the feature {feature:?}, which a plain extract does not")));
        }
        let corners = header.bbox().map(|area| [(area.top, area.left), (area.bottom, area.right)]);
        let bounds =
            Bounds::around(corners.into_iter().flatten().map(|(north, east)| Point::from_degrees(north, east)));
        Ok(Self { reader, offsets, with_nodes: Vec::new(), with_ways: Vec::new(), bounds, bytes: length })
    }

    /// What `read` makes of every block. This pass comes first, and lets the later ones skip most of the file.
    pub fn all<T: Send>(
        &mut self,
        monitor: ProgressMonitor<'_>,
        read: impl Fn(&PrimitiveBlock) -> T + Sync,
    ) -> Result<Vec<T>, Halt> {
        let offsets = self.offsets.clone();
        let found = self.map(&offsets, monitor, |block| {
            let has_nodes = block.groups().any(|group| group.nodes().len() + group.dense_nodes().len() > 0);
            ([has_nodes, block.groups().any(|group| group.ways().len() > 0)], read(block))
        })?;
        [self.with_nodes, self.with_ways] = [0, 1].map(|kind| {
            offsets.iter().zip(&found).filter(|(_, (has, _))| has[kind]).map(|(&offset, _)| offset).collect()
        });
        Ok(found.into_iter().map(|(_, result)| result).collect())
    }

    pub fn of_ways<T: Send>(
        &mut self,
        monitor: ProgressMonitor<'_>,
        read: impl Fn(&PrimitiveBlock) -> T + Sync,
    ) -> Result<Vec<T>, Halt> {
        self.map(&self.with_ways.clone(), monitor, read)
    }

    pub fn of_nodes<T: Send>(
        &mut self,
        monitor: ProgressMonitor<'_>,
        read: impl Fn(&PrimitiveBlock) -> T + Sync,
    ) -> Result<Vec<T>, Halt> {
        self.map(&self.with_nodes.clone(), monitor, read)
    }

    /// What `read` makes of each of the blocks at `offsets`, in order.
    fn map<T: Send>(
        &mut self,
        offsets: &[ByteOffset],
        monitor: ProgressMonitor<'_>,
        read: impl Fn(&PrimitiveBlock) -> T + Sync,
    ) -> Result<Vec<T>, Halt> {
        let mut results = Vec::with_capacity(offsets.len());
        for batch in offsets.chunks(BATCH) {
            monitor.count(results.len(), offsets.len())?;
            let blobs: Result<Vec<Blob>, _> =
                batch.iter().map(|&offset| self.reader.blob_from_offset(offset)).collect();
            let decode = |blob: Blob| blob.to_primitiveblock().map(|block| read(&block));
            let decoded: Result<Vec<T>, _> = blobs.and_then(|blobs| blobs.into_par_iter().map(decode).collect());
            results.extend(decoded.map_err(|_| fault(BROKEN))?);
        }
        Ok(results)
    }
}
