//! Saving.

use std::{fs, io, path::Path};

use super::{assert_says, clean, routes};
use crate::{
    files::{Options, Project, SaveError, load, save},
    routes::Routes,
};

fn names(folder: &Path) -> Vec<String> {
    folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
fn a_save_replaces_the_file_and_leaves_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plan.csv");
    save(&path, b"a long first version").unwrap();
    save(&path, b"second").unwrap();
    assert_eq!((fs::read(&path).unwrap(), names(folder.path())), (b"second".to_vec(), vec!["plan.csv".to_owned()]));
}

#[test]
fn a_locked_or_read_only_file_is_left_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plan.csv");
    fs::write(&path, "old").unwrap();
    let holder = fs::File::open(&path).unwrap();
    holder.lock().unwrap();
    assert_says(&save(&path, b"new").unwrap_err(), &["plan.csv was not saved", "open in another program"]);
    holder.unlock().unwrap();

    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    assert_says(&save(&path, b"new").unwrap_err(), &["read-only"]);
    assert_eq!(fs::read(&path).unwrap(), b"old");
}

#[test]
fn a_full_disk_and_a_missing_folder_are_said_plainly() {
    assert_says(&SaveError::from_io(Path::new("day.ron"), &io::ErrorKind::StorageFull.into()), &["the disk is full"]);
    let folder = tempfile::tempdir().unwrap();
    assert_says(&save(&folder.path().join("gone/day.ron"), b"").unwrap_err(), &["its folder does not exist"]);
}

#[cfg(unix)]
#[test]
fn saving_through_a_link_keeps_the_link() {
    let folder = tempfile::tempdir().unwrap();
    let [file, link] = ["file", "link"].map(|name| folder.path().join(name));
    fs::write(&file, "old").unwrap();
    std::os::unix::fs::symlink(&file, &link).unwrap();
    save(&link, b"new").unwrap();
    assert!(link.is_symlink() && fs::read(&file).unwrap() == b"new");
}

#[test]
fn a_street_map_beside_a_project_moves_with_it() {
    let folder = tempfile::tempdir().unwrap();
    let [here, there] = ["here", "there"].map(|name| folder.path().join(name));
    fs::create_dir(&here).unwrap();
    let mut day = clean();
    day.settings.travel.streets = here.join("city.osm.pbf").to_str().map(Into::into);
    Project::<Routes>::new(day).save(&here.join("day.ron")).unwrap();
    fs::rename(&here, &there).unwrap();
    let project = routes(load(&[there.join("day.ron")], &Options::default()).unwrap().project);
    assert_eq!(project.scenario().data.settings.travel.street_file(), Some(&*there.join("city.osm.pbf")));
}
