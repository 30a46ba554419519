//! The system's lists of users and groups.
#![allow(unsafe_code)]

use std::ffi::{CStr, CString, c_char};

pub struct User {
    pub name: Vec<u8>,
    pub password: Vec<u8>,
    pub id: u32,
    pub group: u32,
    pub description: Vec<u8>,
    pub home: Vec<u8>,
    pub shell: Vec<u8>,
}

pub struct Group {
    pub name: Vec<u8>,
    pub password: Vec<u8>,
    pub id: u32,
    pub members: Vec<Vec<u8>>,
}

/// # Safety
/// `text` must be null or a C string.
unsafe fn copy_text(text: *const c_char) -> Vec<u8> {
    // SAFETY: by the contract above.
    if text.is_null() {
        Vec::new()
    } else {
        unsafe { CStr::from_ptr(text) }.to_bytes().to_vec()
    }
}

/// # Safety
/// `entry` must be what a `getpw*` function has just returned.
unsafe fn copy_user(entry: *const libc::passwd) -> Option<User> {
    // SAFETY: the entry is null or valid until the next such call, and only this thread makes them.
    unsafe {
        entry.as_ref().map(|entry| User {
            name: copy_text(entry.pw_name),
            password: copy_text(entry.pw_passwd),
            id: entry.pw_uid,
            group: entry.pw_gid,
            description: copy_text(entry.pw_gecos),
            home: copy_text(entry.pw_dir),
            shell: copy_text(entry.pw_shell),
        })
    }
}

/// # Safety
/// `entry` must be what a `getgr*` function has just returned.
unsafe fn copy_group(entry: *const libc::group) -> Option<Group> {
    // SAFETY: as for `copy_user`; the list of members ends in a null pointer.
    unsafe {
        entry.as_ref().map(|entry| Group {
            name: copy_text(entry.gr_name),
            password: copy_text(entry.gr_passwd),
            id: entry.gr_gid,
            members: (0..)
                .map(|index| entry.gr_mem.add(index).read_unaligned())
                .take_while(|member| !member.is_null())
                .map(|member| copy_text(member))
                .collect(),
        })
    }
}

pub fn user_named(name: &[u8]) -> Option<User> {
    // SAFETY: the name ends in a NUL, and the entry is copied at once.
    unsafe { copy_user(libc::getpwnam(CString::new(name).ok()?.as_ptr())) }
}

pub fn user_with_id(id: u32) -> Option<User> {
    // SAFETY: the entry is copied at once.
    unsafe { copy_user(libc::getpwuid(id)) }
}

pub fn all_users() -> Vec<User> {
    // SAFETY: each entry is copied before the next is asked for.
    unsafe {
        libc::setpwent();
        let users = std::iter::from_fn(|| copy_user(libc::getpwent())).collect();
        libc::endpwent();
        users
    }
}

pub fn group_named(name: &[u8]) -> Option<Group> {
    // SAFETY: the name ends in a NUL, and the entry is copied at once.
    unsafe { copy_group(libc::getgrnam(CString::new(name).ok()?.as_ptr())) }
}

pub fn group_with_id(id: u32) -> Option<Group> {
    // SAFETY: the entry is copied at once.
    unsafe { copy_group(libc::getgrgid(id)) }
}

pub fn all_groups() -> Vec<Group> {
    // SAFETY: each entry is copied before the next is asked for.
    unsafe {
        libc::setgrent();
        let groups = std::iter::from_fn(|| copy_group(libc::getgrent())).collect();
        libc::endgrent();
        groups
    }
}
