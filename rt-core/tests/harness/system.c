// The system calls, which must give the same answers on every target.

static int64_t open_path(uint8_t *text, int64_t mode) { return gic_system_open(bytes_of(text), mode); }

static void write_text(int64_t descriptor, uint8_t *text) {
  word bytes = bytes_of(text);
  expect(gic_system_write(descriptor, bytes, 0, (int64_t)byte_count(bytes)) == (int64_t)byte_count(bytes), 60);
}

static void expect_text(int64_t descriptor, uint8_t *text) {
  word wanted = bytes_of(text);
  word buffer = gic_new_bytes(100);
  expect(gic_system_read(descriptor, buffer, 3, 90) == (int64_t)byte_count(wanted), 61);
  for (word index = 0; index < byte_count(wanted); index += 1) {
    expect(array_bytes(buffer)[3 + index] == array_bytes(wanted)[index], 62);
  }
}

// The current folder holds a folder `inner`.
static word use_files(void) {
  expect(open_path(TEXT("missing"), 0) == -44 && open_path(TEXT(""), 0) == -44, 63);
  expect(open_path(TEXT("inner"), 0) == -31 && open_path(TEXT("inner"), 1) == -31, 64);
  expect(open_path(TEXT("."), 0) == -31 && gic_system_open(gic_new_bytes(1), 0) == -28, 65);

  int64_t file = open_path(TEXT("./inner/notes"), 1);
  write_text(file, TEXT("a longer first version"));
  expect(gic_system_close(file) == 0 && gic_system_close(file) == -8, 66);
  file = open_path(TEXT("inner/notes"), 1);
  write_text(file, TEXT("one"));
  gic_system_close(file);
  expect(open_path(TEXT("inner/notes/deeper"), 0) == -54, 67);
  file = open_path(TEXT("inner/../inner/notes"), 2);
  write_text(file, TEXT(" two"));
  gic_system_close(file);

  file = open_path(TEXT("inner/notes"), 3);
  expect(gic_system_status(file, 0) == 7 && gic_system_status(file, 1) == 0 && gic_system_status(file, 2) == 1, 68);
  expect_text(file, TEXT("one two"));
  expect_text(file, TEXT(""));
  expect(gic_system_seek(file, -3, 2) == 4 && gic_system_seek(file, 1, 1) == 5, 69);
  write_text(file, TEXT("o!"));
  expect(gic_system_resize(file, 6) == 0 && gic_system_seek(file, 2, 0) == 2, 70);
  expect_text(file, TEXT("e to"));

  int64_t same = open_path(TEXT("inner/notes"), 0);
  int64_t other = open_path(TEXT("other"), 3);
  expect(gic_system_status(same, 3) == gic_system_status(file, 3), 71);
  expect(gic_system_status(same, 4) == gic_system_status(file, 4), 72);
  expect(gic_system_status(other, 4) != gic_system_status(file, 4), 73);
  expect(gic_system_status(99, 0) == -8 && gic_system_cpu_time() > 0, 74);
  return 0;
}

// Writes the arguments after the scenario's name, and then the input. If there is one such argument,
// the input is the file that it names. Exits with the number of any error, and otherwise with 7.
static word echo(void) {
  word buffer = gic_new_bytes(2000);
  int64_t total = gic_system_strings(0, gic_new_bytes(1));
  expect(gic_system_strings(0, buffer) == total, 80);
  int64_t start = 0;
  int64_t count = 0;
  for (int64_t index = 0; index < total; index += 1) {
    if (array_bytes(buffer)[(word)index]) continue;
    count += 1;
    if (count == 2) start = index + 1;
  }
  int64_t input = count == 3 ? open_path(array_bytes(buffer) + (word)start, 0) : 0;
  expect(input >= 0, (word)-input);
  gic_system_write(1, buffer, start, total - start);
  while (1) {
    int64_t done = gic_system_read(input, buffer, 0, 2000);
    if (done == 0) break;
    if (done > 0) done = gic_system_write(1, buffer, 0, done);
    expect(done >= 0, (word)-done);
  }
  gic_system_exit(7);
  return 0;
}
