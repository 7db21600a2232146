//! The translator of the subset of C: it agrees with a C compiler, and refuses what it does not take.

use gic_rt_wasm::{Role, translate};
use std::process::Command;

/// `answer` uses only types whose layout is the same on both targets.
const PROGRAM: &str = r#"
enum { COUNT = 3 };
struct pair { uint8_t small; int64_t large; };
struct table { uint8_t tag; struct pair pairs[COUNT]; uint8_t bytes[5]; int64_t rest[]; };
struct node { struct node *next; word value; };

static inline struct table *untagged(word value) { return (struct table *)(value - 2); }

static word sum_of_list(struct node *nodes) {
  struct node **link = &nodes->next;
  for (word index = 1; index < 4; index += 1) {
    nodes[index].value = index;
    *link = nodes + index;
    link = &(*link)->next;
  }
  *link = NULL;
  word sum = 0;
  for (struct node *node = nodes->next; node; node = node->next) sum = sum * 10 + node->value;
  return sum;
}

int64_t answer(void *memory) {
  struct table *table = memory;
  for (word index = 0; index < COUNT; index += 1) {
    table->pairs[index].small = 254 + index;
    (table->pairs + index)->large = -(int64_t)index;
  }
  struct pair *last = &table->pairs[COUNT - 1];
  struct pair *earlier = last;
  word two = table->pairs[1].small - 253;
  last -= two;
  earlier[-1].large *= 7;
  untagged((word)table + 2)->rest[1] = earlier->large + last[1].large;
  int64_t sizes = (int64_t)(sizeof(struct table) * 100 + ((word)table->bytes - (word)table));
  int64_t list = (int64_t)sum_of_list((struct node *)(table->rest + 2));
  return ((sizes * 1000 + list) * 1000 + (int64_t)(last->small + earlier->small)) * 100 - table->rest[1];
}
"#;

fn output_of(command: &mut Command) -> String {
    let output = command.output().expect("this test needs Node and a C compiler");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).into_owned()
}

#[test]
fn structures_and_pointers_mean_what_they_do_in_c() {
    let folder = tempfile::tempdir().unwrap();
    let file = |name| folder.path().join(name);
    let prelude = "#include <stdint.h>\n#include <stdio.h>\ntypedef uintptr_t word;";
    let main =
        r#"int main(void) { static int64_t memory[64]; printf("%lld\n", (long long)answer(memory)); }"#;
    std::fs::write(file("answer.c"), [prelude, PROGRAM, main].concat()).unwrap();
    output_of(Command::new("cc").arg(file("answer.c")).arg("-o").arg(file("answer")));

    std::fs::write(file("answer.wasm"), translate(PROGRAM, &[], Role::Runtime).unwrap()).unwrap();
    let script = "const module = new WebAssembly.Module(fs.readFileSync(process.argv[1]));
        console.log(String(new WebAssembly.Instance(module).exports.answer(4096)));";
    let on_wasm = output_of(Command::new("node").args(["-e", script]).arg(file("answer.wasm")));
    assert_eq!(on_wasm, output_of(&mut Command::new(file("answer"))));
}

#[test]
fn code_outside_the_subset_is_refused() {
    for (source, complaint) in [
        (
            "word f(word a, int64_t b) {\n return a + b;\n}",
            "`int64_t` is used as `word` without a cast, in `return a + b;`",
        ),
        ("word f(void) { return missing; }", "in `f`: `missing` is unknown"),
        ("word f(word a) { return f(a, a); }", "`f` takes 1 arguments"),
        ("word table[3];", "in `word table[3];`"),
        ("word f(word a) { return --a; }", "`--` is outside the subset"),
        ("word f(void) { return 010; }", "`010` is outside the subset"),
        ("typedef word value;", "`typedef` is outside the subset"),
        ("#define TWO 2\nword f(void) { return TWO; }", "`#define` is outside the subset"),
        ("struct s f(void);", "and not `struct s`"),
        ("word f(struct s *p) { return p->b; }", "`struct s` has no member `b`"),
        ("word f(struct s *p) { return p.a; }", "the variable `p` is not in memory"),
        ("word f(struct t *p) { return p->a; }", "`struct t` is not defined"),
        ("word f(word a) { return *a; }", "`word` is not a pointer"),
        ("word *f(word a) { return &a; }", "the variable `a` is not in memory"),
        ("word *f(struct s *p) { return p; }", "`struct s *` is used as `word *` without a cast"),
        ("word *f(void) { return 8; }", "a number is used as `word *` without a cast"),
        ("word f(word *p, word *q) { return p - q; }", "the only arithmetic on a pointer"),
        ("void *f(void *p) { return p + 1; }", "`void` has no size"),
        ("void f(struct s *p, struct s *q) { *p = *q; }", "`struct s` cannot be read or written whole"),
        ("word *f(void) { *f() += 1; }", "no call before `+=`"),
        ("struct t { word a[]; word b; };", "in `t`: `a[]` is not the last member"),
        ("struct t { word a[-1]; };", "`a` cannot have -1 elements"),
        (
            "static inline word g(word a) { return g(a) + 1; }\nword f(void) { return g(1); }",
            "`g` calls itself",
        ),
    ] {
        let error = translate(&format!("struct s {{ word a; }};\n{source}"), &[], Role::Runtime).unwrap_err();
        assert!(error.contains(complaint), "{error}");
    }
}
