// The system calls on Wasm, over WASI preview 1. A failure gives minus the error's number.

word wasi_args_get(word pointers, word strings);
word wasi_args_sizes_get(word count, word bytes);
word wasi_clock_time_get(word clock, int64_t precision, word time);
word wasi_environ_get(word pointers, word strings);
word wasi_environ_sizes_get(word count, word bytes);
word wasi_fd_close(word descriptor);
word wasi_fd_fdstat_get(word descriptor, word status);
word wasi_fd_filestat_get(word descriptor, word status);
word wasi_fd_filestat_set_size(word descriptor, int64_t size);
word wasi_fd_prestat_dir_name(word descriptor, word name, word bytes);
word wasi_fd_prestat_get(word descriptor, word status);
word wasi_fd_read(word descriptor, word vectors, word count, word done);
word wasi_fd_seek(word descriptor, int64_t offset, word origin, word position);
word wasi_fd_write(word descriptor, word vectors, word count, word done);
word wasi_path_open(word folder, word lookup, word path, word bytes, word open_flags, int64_t rights,
                    int64_t inherited_rights, word descriptor_flags, word descriptor);
word wasi_poll_oneoff(word subscriptions, word events, word count, word done);
void wasi_proc_exit(word code);

enum { EAGAIN = 6, EINTR = 27, EINVAL = 28, EISDIR = 31, ENOENT = 44, ENOTCAPABLE = 76 };
enum { CHARACTER_DEVICE = 2, FOLDER = 3, REGULAR_FILE = 4 };
enum { MONOTONIC_CLOCK = 1, PROCESS_CLOCK = 2 };
enum { FOLLOW_LINKS = 1, CREATE = 1, TRUNCATE = 8, APPEND = 1 };
enum { READABLE_EVENT = 1, WRITABLE_EVENT = 2 };
enum { DOT = 46, SLASH = 47 };

enum {
  RIGHT_TO_READ = 1 << 1,
  RIGHTS_TO_SEEK = 1 << 2 | 1 << 5,
  RIGHTS_TO_WRITE = 1 << 6 | 1 << 22,
  RIGHTS_TO_INSPECT = 1 << 21 | 1 << 27,
};

// Offsets in WASI's structures.
enum {
  DESCRIPTOR_RIGHTS = 8,
  FILE_DEVICE = 0,
  FILE_INODE = 8,
  FILE_TYPE = 16,
  FILE_SIZE = 32,
  SUBSCRIPTION_TYPE = 8,
  SUBSCRIPTION_DESCRIPTOR = 16,
};

// Where a call leaves its answer, and where its request is.
enum { ANSWER = SCRATCH, REQUEST = SCRATCH + 64 };

static inline int64_t outcome(word error, int64_t result) { return error ? -(int64_t)error : result; }

static void leave(word code) { wasi_proc_exit(code & 255); }

// Whether a transfer should be tried again. It waits if the descriptor does not block by itself.
static word should_retry(word error, word descriptor, word event) {
  if (error != EAGAIN) return error == EINTR;
  STORE8(REQUEST + 8 + SUBSCRIPTION_TYPE, event);
  STORE(REQUEST + 8 + SUBSCRIPTION_DESCRIPTOR, descriptor);
  wasi_poll_oneoff(REQUEST + 8, ANSWER + 8, 1, ANSWER);
  return 1;
}

static int64_t write_some(word descriptor, word address, word count) {
  STORE(REQUEST, address);
  STORE(REQUEST + 4, count);
  while (1) {
    word error = wasi_fd_write(descriptor, REQUEST, 1, ANSWER);
    if (!should_retry(error, descriptor, WRITABLE_EVENT)) return outcome(error, (int64_t)LOAD(ANSWER));
  }
}

int64_t gic_system_write(int64_t descriptor, word buffer, int64_t offset, int64_t count) {
  return write_some((word)descriptor, elements(buffer) + (word)offset, (word)count);
}

int64_t gic_system_read(int64_t descriptor, word buffer, int64_t offset, int64_t count) {
  STORE(REQUEST, elements(buffer) + (word)offset);
  STORE(REQUEST + 4, (word)count);
  while (1) {
    word error = wasi_fd_read((word)descriptor, REQUEST, 1, ANSWER);
    if (!should_retry(error, (word)descriptor, READABLE_EVENT)) return outcome(error, (int64_t)LOAD(ANSWER));
  }
}

// Skips the separators and `.` components that start a path.
static word skip_separators(word path, word end) {
  while (path < end) {
    word is_dot = LOAD8(path) == DOT && (path + 1 == end || LOAD8(path + 1) == SLASH);
    if (!is_dot && LOAD8(path) != SLASH) break;
    path += 1;
  }
  return path;
}

// If a path lies in the folder of this name, gives where the rest of the path starts, or else 0.
// The root folder holds relative paths too, for hosts that open no `.`.
static word path_within(word name, word name_end, word path, word end) {
  word is_absolute = name < name_end && LOAD8(name) == SLASH;
  if (is_absolute != (LOAD8(path) == SLASH) && (!is_absolute || name + 1 != name_end)) return 0;
  while (1) {
    name = skip_separators(name, name_end);
    path = skip_separators(path, end);
    if (name == name_end) return path;
    for (; name < name_end && LOAD8(name) != SLASH; name += 1) {
      if (path == end || LOAD8(path) != LOAD8(name)) return 0;
      path += 1;
    }
    if (path < end && LOAD8(path) != SLASH) return 0;
  }
}

// Room for a folder's name, kept in the unused part of the runtime's own data.
enum { FOLDER_NAME = area + AREA_BYTES, MOST_FOLDER_NAME_BYTES = SURVIVORS - FOLDER_NAME };

int64_t gic_system_open(word path, int64_t mode) {
  word start = elements(path);
  word end = start + byte_count(path);
  if (start == end) return -ENOENT;
  for (word byte = start; byte < end; byte += 1) {
    if (!LOAD8(byte)) return -EINVAL;
  }

  // The preopened folder that covers most of the path wins, and the root loses a tie.
  word folder = 0;
  word rest = 0;
  for (word candidate = 3; !wasi_fd_prestat_get(candidate, ANSWER); candidate += 1) {
    word bytes = LOAD(ANSWER + 4);
    if (bytes > MOST_FOLDER_NAME_BYTES || wasi_fd_prestat_dir_name(candidate, FOLDER_NAME, bytes)) continue;
    if (bytes && !LOAD8(FOLDER_NAME + bytes - 1)) bytes -= 1;
    word within = path_within(FOLDER_NAME, FOLDER_NAME + bytes, start, end);
    if (within > rest || (within && within == rest && LOAD8(FOLDER_NAME) != SLASH)) {
      folder = candidate;
      rest = within;
    }
  }
  if (!folder) return -ENOTCAPABLE;
  if (rest == end) return -EISDIR;

  int64_t rights = RIGHTS_TO_SEEK | RIGHTS_TO_INSPECT;
  if (mode == 0 || mode == 3) rights |= RIGHT_TO_READ;
  if (mode != 0) rights |= RIGHTS_TO_WRITE;
  word flags = mode == 0 ? 0 : mode == 1 ? CREATE | TRUNCATE : CREATE;
  word error =
      wasi_path_open(folder, FOLLOW_LINKS, rest, end - rest, flags, rights, 0, mode == 2 ? APPEND : 0, ANSWER);
  if (error) return -(int64_t)error;
  word descriptor = LOAD(ANSWER);
  if (!wasi_fd_filestat_get(descriptor, ANSWER) && LOAD8(ANSWER + FILE_TYPE) == FOLDER) {
    wasi_fd_close(descriptor);
    return -EISDIR;
  }
  return (int64_t)descriptor;
}

int64_t gic_system_close(int64_t descriptor) {
  set_guard(descriptor, IMMEDIATE);
  return -(int64_t)wasi_fd_close((word)descriptor);
}

int64_t gic_system_seek(int64_t descriptor, int64_t offset, int64_t origin) {
  word error = wasi_fd_seek((word)descriptor, offset, (word)origin, ANSWER);
  return outcome(error, LOAD64(ANSWER));
}

int64_t gic_system_status(int64_t descriptor, int64_t question) {
  if (question == 1) {
    word error = wasi_fd_fdstat_get((word)descriptor, ANSWER);
    word is_terminal = LOAD8(ANSWER) == CHARACTER_DEVICE && !(LOAD(ANSWER + DESCRIPTOR_RIGHTS) & RIGHTS_TO_SEEK);
    return outcome(error, (int64_t)is_terminal);
  }
  word error = wasi_fd_filestat_get((word)descriptor, ANSWER);
  if (question == 2) return outcome(error, (int64_t)(LOAD8(ANSWER + FILE_TYPE) == REGULAR_FILE));
  word field = question == 0 ? FILE_SIZE : question == 3 ? FILE_DEVICE : FILE_INODE;
  return outcome(error, LOAD64(ANSWER + field) & 0x7fffffffffffffff);
}

int64_t gic_system_resize(int64_t descriptor, int64_t size) {
  return -(int64_t)wasi_fd_filestat_set_size((word)descriptor, size);
}

int64_t gic_system_strings(int64_t which, word buffer) {
  word error = which ? wasi_environ_sizes_get(ANSWER, ANSWER + 4) : wasi_args_sizes_get(ANSWER, ANSWER + 4);
  word bytes = LOAD(ANSWER + 4);
  if (!error && bytes && bytes <= byte_count(buffer)) {
    // WASI also wants room for a pointer to each string.
    word pointers = allocate_run(LOAD(ANSWER) * WORD);
    error = which ? wasi_environ_get(pointers, elements(buffer)) : wasi_args_get(pointers, elements(buffer));
  }
  return outcome(error, (int64_t)bytes);
}

int64_t gic_system_cpu_time(void) {
  word error = wasi_clock_time_get(PROCESS_CLOCK, 1, ANSWER);
  if (error) error = wasi_clock_time_get(MONOTONIC_CLOCK, 1, ANSWER);
  return outcome(error, LOAD64(ANSWER));
}
