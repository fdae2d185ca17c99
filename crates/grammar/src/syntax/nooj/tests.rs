//! NooJ's notation beside the rule text that it must become.

use std::sync::Arc;

use osnova_text::{Alphabet, Diagnostics, Files, Source};

use crate::Definitions;
use crate::local::{self, Purpose, Settings};
use crate::syntax::{Atom, Expression};

/// A grammar in `en/syntactic` finds these properties; one in `bare` finds none.
const FILES: Files = Files::Embedded(&[(
    "en/lexical/_properties.def",
    b"INFLECTION = s | p | PR; N_Nb = s | p; V_Nb = s | p;",
)]);
const SYNTAX: &str = "en/syntactic/g.nog";
const WORD: &str = "en/lexical/g.nom";

/// The definitions and the messages of loading and compiling them.
fn load(path: &str, text: &str) -> (Definitions, Vec<String>) {
    let mut diagnostics = Diagnostics::default();
    let source = Arc::new(Source::new(path, text));
    let loaded = super::load(&FILES, &source, &path[path.len() - 3..], &mut diagnostics);
    let definitions = diagnostics.ok(loaded).unwrap_or_default();
    if diagnostics.error_count() == 0 {
        let settings = Settings { alphabet: &Alphabet::default(), purpose: Purpose::Outputs };
        local::compile(&definitions, settings, &mut diagnostics);
    }
    (definitions, diagnostics.messages().iter().map(ToString::to_string).collect())
}

/// A graph file with one path through `labels`, and a graph `A b`. The labels begin on line 10.
fn drawn(path: &str, labels: &[&str]) -> String {
    let kind = if path.ends_with("nom") { "MORPHOLOGY" } else { "SYNTAX" };
    let count = labels.len() + 2;
    let node = |(label, next): (&&str, usize)| {
        format!("\"{label}\" 0 0 1 {} \n", if next == count { 1 } else { next })
    };
    let nodes: String = labels.iter().zip(3..).map(node).collect();
    format!(
        "#OpenNooJ 1.0\nTYPE {kind}\nNUMBEROFGRAPHS 2\n#\n#\nMain\n{count}\n\"<E>\" 0 0 1 2 \n\
         \"\" 0 0 0 \n{nodes}#\nA b\n3\n\"b\" 0 0 1 1 \n\"\" 0 0 0 \n\"<a :remark\" 0 0 0 \n# NooJ\n"
    )
}

fn show(expression: &Expression) -> String {
    let all = |parts: &[Expression]| parts.iter().map(show).collect::<Vec<_>>();
    match expression.unwrapped() {
        Expression::Atom(Atom::Text(text) | Atom::Mark(text) | Atom::Brace(text), _) => {
            text.clone()
        }
        Expression::Atom(Atom::Quoted(text), _) => format!("\"{text}\""),
        Expression::Atom(Atom::Angle(text, None), _) => format!("<{text}>"),
        Expression::Atom(Atom::Angle(text, Some(filter)), _) => {
            format!("<{text}><<{}>>_f_", filter.expression)
        }
        Expression::Atom(..) => "<#>".to_owned(),
        Expression::Call(name, _) => format!(":{name}"),
        Expression::Sequence(items) => {
            all(items).into_iter().filter(|item| !item.is_empty()).collect::<Vec<_>>().join(" ")
        }
        Expression::Union(parts) => format!("({})", all(parts).join(" | ")),
        Expression::Star(inner) | Expression::Repeat(inner, ..) => format!("({})*", show(inner)),
        Expression::Output(item, text, _) => match (&**item, show(item)) {
            (Expression::Atom(..), item) => format!("{item}/{text}"),
            (Expression::Sequence(items), _) if items.is_empty() => format!("<E>/{text}"),
            (_, item) if item.is_empty() => format!("(<E>)/{text}"),
            (_, item) => format!("({item})/{text}"),
        },
    }
}

/// The translation of `labels`, which must compile without a message.
#[track_caller]
fn translated(path: &str, labels: &[&str]) -> String {
    let (definitions, messages) = load(path, &drawn(path, labels));
    assert_eq!(messages, [""; 0], "{labels:?}");
    let nodes = definitions.all[0].boxes[2..].iter().map(|node| node.content.clone());
    show(&Expression::Sequence(nodes.collect()))
}

#[test]
fn masks_and_symbols_become_masks_metas_and_filters() {
    for (label, expected) in [
        (r"<be>+<be\+PR>+<be,V\+PR>+<am,be,V>", "(<be.> | <be.+PR> | <be.V+PR> | <am,be.V>)"),
        ("<N-Hum> <!V> <at one> <PRE> <a-b,N>", "<N~Hum> <!.V> <at one.> <.PRE> <a-b.N>"),
        (r"<N\+p-m\+Nb=s\+FR=mai> <Mr.>", r"<N+?p~?m+?Nb=s+FR=mai> <Mr\..>"),
        (
            r"<WF> <LOW> <UPP> <NB> <UNK> <DIC> <DIC\+Hum>",
            "<MOT> <MIN> <MAJ> <NB> <!DIC> <DIC> <+Hum>",
        ),
        ("<U>. <D>", "<MAJ><<^.$>>_f_ . <TOKEN><<^[0-9]$>>_f_"),
        ("<!WF> <!UNK> <!NB>", "<!MOT> <DIC> $![ <NB> $] <TOKEN>"),
        (r#"<UNK\+MP=\"^[\d.>]\+-\"> "#, "<!DIC><<^[0-9.>]+->>_f_"),
        (r#"<ADV-MP=\"ly$\">"#, "$![ <.ADV><<ly$>>_f_ $] <.ADV>"),
        (r#"<W\+MP=\"a\">"#, "$[ <MIN><<^.$>>_f_ $] <MIN><<a>>_f_"),
        ("<^> a <$>", "<^^> a $[ (<^> | {S} | {$}) $]"),
        (r#"\":\"+#-#+\+ $+:A b"#, r#"(":" | <#> - <#> | + $ | :A b)"#),
        (r#"1 \" \""#, r#"1 $[ " " $]"#),
    ] {
        assert_eq!(translated(SYNTAX, &[label]), expected);
    }
}

#[test]
fn annotations_enclose_their_items_and_complete_tags_filter_words() {
    for (labels, expected) in [
        (&[r"<E>/<ADV\+Date", "a", "<E>/>"][..], "(<E>)/$<$ADV+Date a <E>/$>$"),
        (&["<E>+on/<ADV+Date", "a/>"], "((<E>)/$<$ADV+Date | on/$<$ADV+Date) a <E>/$>$"),
        (&[r"will+<be>/<V\+AUX>"], "(will/$.KEEP=V+AUX$ | <be.>/$.KEEP=V+AUX$)"),
        (&["a/<E>", "b/x<E>y"], "a b/xy"),
        (&["in front/<PREP>"], "(in front)/$<$PREP <E>/$>$"),
        (&[":A b/<NP>"], "(:A b)/$<$NP <E>/$>$"),
        (&["<E>/<PRED", "a", "<E>/F=x>"], "(<E>)/$<$PRED a <E>/ F=x$>$"),
        (&[r#"a/$ \<\\ \"<\" #"#], r#"a/$$ \<\\ "\<" #"#),
        (&["<N>/<NP+Head=$THIS_>"], "($this_( <.N> $this_))/$<$NP+Head= <E>/$this_.LEMMA$$>$"),
    ] {
        assert_eq!(translated(SYNTAX, labels), expected);
    }
}

#[test]
fn variables_and_constraints_become_fields_and_tests() {
    for (output, expected) in [
        ("$A#s $A_#($N$FR)", "<E>/$A$s $A.LEMMA$($N.CODE.ATTR=FR$)"),
        ("$N$Nb x#$A#$N", "<E>/$N.CODE.ATTR=Nb|s|p$ x$A$$N$"),
        (r"<$A=DET\+p><$A!=:DET>", "<E>/$A.IS=DET+?p$ <E>/$A.IS_NOT=.DET$"),
        ("<$A=:Mr.><$A=:DIC>", r"<E>/$A.IS=Mr\\..$ <E>/$A.IS=~Guess$"),
        ("<$A$Nb=$N$Nb><$A$Nb != $N$Nb>", "<E>/$A.AGREE=N:Nb|s|p$ <E>/$A.DISAGREE=N:Nb|s|p$"),
        (r#"<$A=\"A B\"><$A!=$N>"#, "<E>/$A.EQUAL=#A B$ <E>/$A.UNEQUAL=N$"),
        ("<$N$Nb=p>", "$|left_( <E>/$N.CODE.ATTR=Nb|s|p$ $|left_) <E>/$left_.EQUAL=#p$"),
        ("<$A#e=:V>$1L", "$|left_( <E>/$A$e $|left_) <E>/$left_.IS=.V$ <E>/$_1.LEMMA$"),
        (r#"<$A=\"\">"#, "<E>/$A.UNSET$"),
        ("<ONCE><ONCE-x>", "<E>/$once_.ONCE$$once_x.ONCE$"),
    ] {
        let labels = ["$(A", "a", "$)", "$(@N", "n", "$)", &format!("<E>/{output}")];
        assert_eq!(translated(SYNTAX, &labels), format!("$(A a $) $(N n $) {expected}"));
    }
    assert_eq!(translated(SYNTAX, &["$(Dét", "a", "$)/$Dét"]), "$(D_e9_t a $) <E>/$D_e9_t$");
}

#[test]
fn a_variable_in_the_input_reads_its_text_again() {
    let step = "$unit_( <TOKEN> $unit_) <E>/$unit_.SUBSTR=A$";
    assert_eq!(
        translated(SYNTAX, &["$(A", "<WF>", "$)", "$A"]),
        format!("$(A <MOT> $) $again_( {step} ({step})* $again_) <E>/$again_.EQUAL=A$")
    );
}

#[test]
fn a_comparison_holds_even_when_outputs_are_ignored() {
    let (definitions, _) = load(SYNTAX, r#"Main = $(A <WF> $) <E>/<$A="a"> ;"#);
    let settings = Settings { alphabet: &Alphabet::default(), purpose: Purpose::Spans };
    let grammar = local::compile(&definitions, settings, &mut Diagnostics::default());
    assert_eq!(grammar.outputs().map(|output| output.conditions.len()).sum::<usize>(), 1);
}

#[test]
fn a_morphological_grammar_reads_one_word() {
    let labels = [r"r e/<INFO\+RE>", "$(V", "<L>+<U>+<W>", "$)", "<E>/<$V=V><$1L,$1C$1S$1F>"];
    let with = |lexical: &str, inflectional: &str| {
        format!(
            "<E>/$<$INFO+RE$>$ r e $(V (<LETTER> | <UPPER> | <LOWER>) $) <E>/$V.IS=.V$ \
             <E>/$<$$_1.LEMMA$,$_1.CODE.GRAM$$_1.CODE.EXCEPT={lexical}NW|UNAMB|Piece|Guess$\
             {inflectional}+:$_1.CODE.FLEX$$>$"
        )
    };
    assert_eq!(translated(WORD, &labels), with("s|p|PR|", "$_1.CODE.ONLY=s|p|PR$"));
    assert_eq!(translated("bare/g.nom", &labels), with("", ""));
    for (rules, expected) in [
        ("Main = a/N ;", "$< $0( :Main $0) $>"),
        ("Main = a <E>/<$0,N> ;", "$[ $0( <MOT> $0) $] $< :Main $>"),
    ] {
        let (definitions, messages) = load(WORD, rules);
        assert!(definitions.is_word_grammar() && messages.is_empty(), "{messages:?}");
        assert_eq!(show(&definitions.all[definitions.main].boxes[0].content), expected);
    }
    assert!(load("g.txt", "# NooJ V2\n# Morphological grammar\nMain = a/N ;").0.is_word_grammar());
    assert!(!load(SYNTAX, "Main = a ;").0.is_word_grammar());
}

#[test]
fn rule_text_is_translated_like_graphs() {
    let rules = r#"Main = <E>/<NP $(N <N+p>* <be> $) <E>/<$N!="x"> :B/" $N_#s>" ; B = b ;"#;
    let (definitions, messages) = load(SYNTAX, rules);
    assert_eq!(messages, [""; 0]);
    assert_eq!(
        show(&definitions.all[0].boxes[0].content),
        "(<E>)/$<$NP $(N (<N+?p>)* <be.> $) <E>/$N.UNEQUAL=#x$ (:B)/  <E>/$N.LEMMA$s$>$"
    );
    let (definitions, _) = load(SYNTAX, "Main = $(V <V> $) $V$PP ;");
    assert!(show(&definitions.all[0].boxes[0].content).contains("<E>/$V.CODE.ATTR=PP$"));
    let (_, messages) = load(SYNTAX, "Main = $(V <V> $) <E>/$V_#ing\n | b ;");
    assert!(messages[0].contains("a comment begins"), "{messages:?}");
    for foreign in ["$[ a $]", "<N><<a>>", "{S}", "a/$[2]$", "$a( b $a)"] {
        let (_, messages) = load(SYNTAX, &format!("Main = {foreign} ;"));
        assert!(messages[0].contains("not NooJ's notation"), "{messages:?}");
    }
}

#[test]
fn what_cannot_be_translated_is_named_at_its_line() {
    for (path, label, cause) in [
        (SYNTAX, "a/$V_p", "re-inflection is not supported: `$V_p`"),
        (SYNTAX, r"a/<V\+XREF", "`XREF`"),
        (SYNTAX, "a/<EXCLUDE>", "`EXCLUDE`"),
        (SYNTAX, r"<V\+FLX=ASK>", "`+FLX` in a mask"),
        (SYNTAX, r"<WF\+Hum>", "takes no feature"),
        (SYNTAX, r#"<N\+MP=\"\p{L}\">"#, r"`\p` is not supported"),
        (SYNTAX, r"<N\+>", "no feature follows"),
        (SYNTAX, "<>", "the mask is empty"),
        (SYNTAX, "<N", "`<` is not closed"),
        (SYNTAX, "a|b", "`|` has no meaning"),
        (SYNTAX, ":Other", "no graph is named `Other`"),
        (SYNTAX, "<$V=:V>", "a constraint stands in the input"),
        (SYNTAX, "a/<$V=:V", "no `>` closes"),
        (SYNTAX, "a/<$V=:CAP>", "special symbols"),
        (SYNTAX, "a/$V$Later", "inner variable"),
        (SYNTAX, "a/$Later", "`$Later` is read before it is captured"),
        (SYNTAX, "$Other", "`$Other` is read before it is captured"),
        (SYNTAX, "a/$1L", "before any lexical constraint"),
        (SYNTAX, "<E>/$THIS", "reads nothing"),
        (SYNTAX, "$(a_b", "no name"),
        (SYNTAX, "<E>/<N>", "is written as text"),
        (SYNTAX, "a/<$V$Case=$V$Case>", "`Case` is not declared"),
        (WORD, "<V>", "in a morphological grammar"),
        (WORD, "a-b", "matches nothing"),
        (WORD, "a/<$V=:V>", "consults only the dictionaries"),
        ("bare/g.nom", "a/<$V=V>$1S", "no `INFLECTION`"),
    ] {
        let (_, messages) =
            load(path, &drawn(path, &["$(V", "v", "$)", label, "$(Later", "b", "$)"]));
        let is_named = |message: &String| message.contains(cause) && message.contains(":13: ");
        assert!(messages.iter().any(is_named), "{label}: {messages:?}");
    }
    let (_, messages) = load(SYNTAX, "Main = $(A $(B b $) a/$A $) ;");
    assert!(messages[0].contains("`$A` is read before"), "{messages:?}");
}

#[test]
fn a_damaged_file_is_refused_at_its_line() {
    let whole = drawn(SYNTAX, &["a"]);
    for (from, to, cause) in [
        ("SYNTAX", "FLEXION", ":2: graphs of this type"),
        ("TYPE", "KIND", ":1: the settings lack"),
        ("GRAPHS 2", "GRAPHS 3", ":3: this is not the number of graphs"),
        ("Main\n3", "Main\n4", ":7: this is not the number of nodes"),
        ("A b\n", "Main\n", ":12: a graph of this name"),
        ("\"a\" 0 0 1 1", "\"a\" 0 0 1 9", ":10: an arrow leads"),
        ("\"\" 0", "\"x\" 0", ":9: the final node"),
    ] {
        let (_, messages) = load(SYNTAX, &whole.replacen(from, to, 1));
        assert!(messages[0].contains(cause), "{messages:?}");
    }
    for end in 0..whole.rfind("0 \n# NooJ").unwrap() {
        assert!(!load(SYNTAX, &whole[..end]).1.is_empty(), "cut at {end}");
    }
}
