//! Running code: executable trees, frames, blocks, calls and the stack that they run on.

mod activation;
mod arguments;
mod binder;
mod block;
mod closure;
mod code;
mod coroutine;
mod dispatch;
mod env;
mod frame;
mod jump;
mod keyword_site;
mod method_code;
mod node;
mod panic_frames;
mod shortcuts;
mod site;
mod stack;

pub use activation::Activation;
pub use arguments::{Args, SavedArgs};
pub use block::{Block, BlockData, Proc, ProcData};
pub use closure::{ClosureBody, Flow, Memo, yielding};
pub use code::{Code, CodeKind, KeywordParameter, Parameters};
pub(super) use coroutine::Owned;
pub use coroutine::{Coroutine, CoroutineData, Entry};
pub use dispatch::MissingReason;
pub use env::{Env, EnvData};
pub use frame::Frame;
pub use jump::{Jump, Result, Unwind};
pub use keyword_site::KeywordSite;
pub use method_code::{MethodCode, MethodSource};
pub use node::{Arms, Exec, Node, NodeRef, Placed, Way};
pub use panic_frames::frames_at_panic;
pub use site::{CallSite, Callee, SiteKind};
pub use stack::{Interrupt, StackBounds, ensure_stack};
