//! `digest`: the running state of each hash function, which `ruby/digest.rb` presents.

use std::any::TypeId;

use sha2::Digest;
use sha2::digest::common::BlockSizeUser;

use crate::runtime::{Class, Native, Obj, Result, Str, Value, Vm, VmCell, methods, raise};
use crate::text::Encoding;

trait Algorithm {
    fn kind(&self) -> TypeId;
    fn add(&mut self, bytes: &[u8]);
    fn result(&self) -> Vec<u8>;
    fn block_length(&self) -> usize;
    fn restart(&mut self);
    fn copy(&self) -> Box<dyn Algorithm>;
}

impl<T: Digest + BlockSizeUser + Clone + 'static> Algorithm for T {
    fn kind(&self) -> TypeId {
        TypeId::of::<T>()
    }

    fn add(&mut self, bytes: &[u8]) {
        self.update(bytes);
    }

    fn result(&self) -> Vec<u8> {
        self.clone().finalize().to_vec()
    }

    fn block_length(&self) -> usize {
        T::block_size()
    }

    fn restart(&mut self) {
        *self = T::new();
    }

    fn copy(&self) -> Box<dyn Algorithm> {
        Box::new(self.clone())
    }
}

struct State(VmCell<Box<dyn Algorithm>>);

impl Native for State {
    const NAME: &'static str = "digest";
}

pub fn install(vm: &mut Vm) -> Result<()> {
    let module = vm.class_at("Digest")?;
    let base = module.define_class("Base", &vm.class_at("Digest::Class")?);
    base.define(methods! {
        "update" | "<<" => update,
        "reset" => reset,
        "block_length" => |vm: &mut Vm, this: Obj<State>| this.0.get(vm).block_length(),
    });
    base.set_allocator(|vm, _| {
        raise!(vm, NotImplementedError, "Digest::Base is an abstract class")
    });
    base.define_private(methods! { "finish" => finish, "initialize_copy" => initialize_copy });
    module
        .define_class("MD5", &base)
        .set_allocator(allocate::<md5::Md5>);
    module
        .define_class("RMD160", &base)
        .set_allocator(allocate::<ripemd::Ripemd160>);
    module
        .define_class("SHA1", &base)
        .set_allocator(allocate::<sha1::Sha1>);
    module
        .define_class("SHA256", &base)
        .set_allocator(allocate::<sha2::Sha256>);
    module
        .define_class("SHA384", &base)
        .set_allocator(allocate::<sha2::Sha384>);
    module
        .define_class("SHA512", &base)
        .set_allocator(allocate::<sha2::Sha512>);
    Ok(())
}

fn allocate<T: Digest + BlockSizeUser + Clone + 'static>(
    _: &mut Vm,
    class: &Class,
) -> Result<Value> {
    Ok(Obj::wrap(class, State(VmCell::new(Box::new(T::new())))).into())
}

fn update(vm: &mut Vm, this: Obj<State>, text: Str) -> Obj<State> {
    // In pieces, since the state cannot be changed while the string is borrowed.
    let mut piece = [0; 4096];
    let length = text.bytes(vm).len();
    for start in (0..length).step_by(piece.len()) {
        let size = piece.len().min(length - start);
        piece[..size].copy_from_slice(&text.bytes(vm)[start..start + size]);
        this.0.get_mut(vm).add(&piece[..size]);
    }
    this
}

fn reset(vm: &mut Vm, this: Obj<State>) -> Obj<State> {
    this.0.get_mut(vm).restart();
    this
}

fn finish(vm: &mut Vm, this: Obj<State>) -> Str {
    Str::from_vec(this.0.get(vm).result(), Encoding::Binary)
}

fn initialize_copy(vm: &mut Vm, this: Obj<State>, other: Obj<State>) -> Result<Obj<State>> {
    vm.check_frozen(&this)?;
    let kind = |state: &Obj<State>| state.0.get(vm).kind();
    if kind(&this) != kind(&other) {
        raise!(vm, TypeError, "different algorithms");
    }
    *this.0.get_mut(vm) = other.0.get(vm).copy();
    Ok(this)
}
