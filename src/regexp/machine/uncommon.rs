//! The instructions that are kept out of the main loop, so that it stays small.

use smallvec::{SmallVec, smallvec};

use super::{Entry, Machine, UNSET};
use crate::regexp::code::{Address, Code, Op, Register, UNBOUNDED};
use crate::regexp::folding::folded_end;
use crate::regexp::memo::{Point, State};

/// Of the states on the way to a `Cut`, one in so many learns to leap. The others soon come to it.
const LEAP_SPACING: usize = 16;

impl Machine {
    /// Gives the next address and position, unless the instruction fails, and
    /// how many steps more than one it took.
    #[inline(never)]
    pub(super) fn step_rarely(
        &mut self,
        code: &Code,
        text: &[u8],
        here: usize,
        at: usize,
    ) -> (Option<(usize, usize)>, usize) {
        let (mut next, mut moved, mut cost) = (here + 1, Some(at), 0);
        match code.ops[here] {
            Op::Folded(index) => {
                let folded = &code.folded[index as usize];
                (moved, cost) = (folded_end(folded, code.alphabet, text, at), folded.len());
            }
            Op::Back(width) => {
                cost = at.min(width as usize);
                moved = (0..width).try_fold(at, |at, _| code.alphabet.step_back(text, at));
            }
            Op::MemoSplit { .. } => return (self.choose_remembering(code, text, here, at), 0),
            Op::CloseFrom { group, start } => self.close_from(code, group, start, at),
            Op::Store { register, value } => self.set(register, value),
            Op::StorePosition(register) => self.set(register, at as u32),
            Op::Count {
                counter,
                least,
                most,
            } => {
                let count = self.registers[counter as usize];
                if count < least {
                    next += 1;
                } else if count == most
                    && let Op::Split { first, second } | Op::MemoSplit { first, second, .. } =
                        code.ops[next]
                {
                    next = first.max(second) as usize;
                }
                if count <= least || most != UNBOUNDED {
                    self.set(counter, count + 1);
                }
            }
            Op::LeaveIfEmpty { counter, least } => {
                let is_empty = self.registers[counter as usize + 1] == at as u32
                    && (least == 0 || self.registers[counter as usize] > least)
                    && !(code.reads_groups && self.has_set_a_new_group(code, counter + 1));
                next += usize::from(is_empty);
            }
            Op::Mark { register, .. } => {
                self.set_pair(register, [self.stack.len() as u32 + 1, at as u32])
            }
            Op::Cut { register, rewinds } => {
                cost = self.cut(self.registers[register as usize] as usize, at);
                if rewinds {
                    moved = Some(self.registers[register as usize + 1] as usize);
                }
            }
            Op::Lower(limit) => {
                let limit = &mut self.registers[limit as usize];
                (*limit, moved) = ((at as u32).min(*limit), None);
            }
            Op::Below(limit) => {
                moved = moved.filter(|&at| at < self.registers[limit as usize] as usize)
            }
            Op::Backreference(index) => {
                moved = self.repetition(code, &code.references[index as usize], text, at, &mut cost)
            }
            Op::IfSet { group, otherwise } => {
                if self.registers[group as usize + 1] == UNSET {
                    next = otherwise as usize;
                }
            }
            Op::Call(group) => {
                let routine = &code.routines[group as usize];
                self.call(code, routine, next);
                (next, cost) = (routine.entry as usize, routine.registers.len());
            }
            Op::Return(group) => next = self.leave(code, &code.routines[group as usize]),
            _ => moved = None,
        }
        (moved.map(|at| (next, at)), cost)
    }

    fn choose_remembering(
        &mut self,
        code: &Code,
        text: &[u8],
        here: usize,
        at: usize,
    ) -> Option<(usize, usize)> {
        let Op::MemoSplit {
            first,
            second,
            point,
        } = code.ops[here]
        else {
            return None;
        };
        let point = &code.points[point as usize];
        let Some(context) = self.context(code, point, at as u32) else {
            self.stack.push(Entry::Choice {
                address: second,
                at: at as u32,
            });
            return Some((first as usize, at));
        };
        let state = State {
            address: here as Address,
            context,
            at: at as u32,
        };
        let memo = self.memo.as_ref()?;
        if memo.has_failed(state) {
            return None;
        } else if let Some(Some(cut)) = point.cut
            && let Some(end) = memo.leap(state)
        {
            return Some((cut as usize, end as usize));
        }
        let is_open = |way: Address| code.firsts[way as usize].admits(text, at);
        let (entry, way) = match (is_open(first), is_open(second)) {
            (true, true) => (Entry::OnFirst(state), first),
            (true, false) => (Entry::OnLast(state), first),
            (false, _) => (Entry::OnLast(state), second),
        };
        self.stack.push(entry);
        Some((way as usize, at))
    }

    /// All that the outcome of a choice depends on, but for its instruction and its position.
    #[inline]
    fn context(&mut self, code: &Code, point: &Point, at: u32) -> Option<u32> {
        let loops = point.context(&self.registers, at)?;
        if !code.reads_groups {
            return Some(loops);
        }
        let mut words: SmallVec<[u32; 32]> = smallvec![loops];
        for group in 1..=code.group_count {
            let span = &self.registers[2 * group..2 * group + 2];
            if (code.references.iter()).any(|reference| reference.groups.contains(&group)) {
                words.extend_from_slice(span);
            } else {
                // A condition, and an empty round of a loop, ask only whether it is set.
                words.push(u32::from(span[0] == UNSET) << 1 | u32::from(span[1] == UNSET));
            }
        }
        for own in &point.loops {
            let round = own.counter + 1;
            let is_empty = own.may_be_empty && self.registers[round as usize] == at;
            words.push((is_empty && self.has_set_a_new_group(code, round)).into());
        }
        self.memo.as_mut()?.number(&words)
    }

    /// Drops the choices above a height, but not the means to undo. Gives how many entries it read.
    fn cut(&mut self, height: usize, at: usize) -> usize {
        let (mut kept, mut states, length) = (height, 0, self.stack.len());
        for index in height..length {
            match self.stack[index] {
                entry @ (Entry::Undo { .. } | Entry::UndoPair { .. }) => {
                    self.stack[kept] = entry;
                    kept += 1;
                }
                Entry::OnFirst(state) | Entry::OnLast(state) => {
                    states += 1;
                    if let (0, Some(memo)) = (states % LEAP_SPACING, &mut self.memo) {
                        memo.add_leap(state, at as u32);
                    }
                }
                _ => {}
            }
        }
        self.stack.truncate(kept);
        length - height
    }

    /// Whether a group has matched for the first time since a register was last written. Such a
    /// round of a loop is not in vain even if empty: `(?:()|())*\1\2` matches.
    fn has_set_a_new_group(&self, code: &Code, since: Register) -> bool {
        let round = self.stack.iter().rev();
        round
            .take_while(
                |entry| !matches!(entry, Entry::Undo { register, .. } if *register == since),
            )
            .any(|entry| {
                matches!(*entry, Entry::UndoPair { register, values: [UNSET, _] }
                    if (register as usize) < code.call_registers())
            })
    }
}
