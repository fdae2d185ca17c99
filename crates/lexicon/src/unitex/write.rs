//! Writing a `.bin` of the new variant, with its `.inf`.
//!
//! Each form gets one more arc, [`END`], which carries the index of its line. The minimal automaton of
//! these strings then merges two states only if their forms go on alike and have the same lines.

use std::io;

use indexmap::IndexSet;
use osnova_fsm::{Label, StateId, Symbol, Transducer};

use super::item::faithful_item;
use crate::Dictionary;

/// The variant, and that indexes, characters and addresses are variable numbers.
const HEADER: [u8; 5] = [1, 1, 3, 3, 3];

/// The input of the arc that ends a form. Its output is the form's line in the `.inf`.
const END: Symbol = Symbol(u32::MAX);

/// The contents of the `.bin` and of the `.inf`, in that order.
pub fn write_bin(dictionary: &Dictionary) -> io::Result<[Vec<u8>; 2]> {
    let mut lines = IndexSet::new();
    let mut outcome = Ok(());
    let forms =
        dictionary.forms().map_while(|found| found.map_err(|error| outcome = Err(error)).ok());
    let automaton = Transducer::from_sorted(forms.map(|(form, node)| {
        let items: Vec<_> = dictionary.entries(node, &form).iter().map(faithful_item).collect();
        let end = Label::new(END, Symbol(lines.insert_full(items.join(",")).0 as u32));
        form.encode_utf16()
            .map(|unit| Label::same(Symbol(unit.into())))
            .chain([end])
            .collect::<Vec<_>>()
    }));
    outcome?;
    let text = lines
        .iter()
        .fold(format!("\u{FEFF}{:010}\r\n", lines.len()), |text, line| text + line + "\r\n");
    Ok([states(&automaton), text.encode_utf16().flat_map(u16::to_le_bytes).collect()])
}

/// The bytes of the `.bin`. Every state but the start comes after its targets, so their addresses are
/// known when it is written.
fn states(automaton: &Transducer) -> Vec<u8> {
    let mut file = [&HEADER[..], &[0; 4]].concat();
    let mut addresses = vec![0; automaton.state_count()];
    for state in automaton
        .states()
        .skip(1)
        .filter(|&state| !automaton.is_final(state))
        .chain([StateId::START])
    {
        addresses[state.index()] = file.len();
        let (arcs, end) = automaton
            .arcs(state)
            .split_at(automaton.arcs(state).partition_point(|arc| arc.label.input != END));
        push(&mut file, 2 * arcs.len() + end.len());
        end.iter().for_each(|arc| push(&mut file, arc.label.output.index()));
        for arc in arcs {
            push(&mut file, arc.label.input.index());
            push(&mut file, addresses[arc.target.index()]);
        }
    }
    file[HEADER.len()..][..4].copy_from_slice(&(addresses[0] as u32).to_be_bytes());
    file
}

/// Appends `number` as one of Unitex's variable numbers.
fn push(file: &mut Vec<u8>, number: usize) {
    if number < 0x80 {
        return file.push(number as u8);
    }
    let high = number >> 5;
    let length = high.ilog2() as usize / 8 + 1;
    file.push(((length + 3) << 5 | number & 0x1F) as u8);
    file.extend(&high.to_le_bytes()[..length]);
}
