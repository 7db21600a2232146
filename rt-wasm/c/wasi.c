// The system calls on Wasm, over WASI preview 1. A failure gives minus the error's number.

struct vector {
  uint8_t *bytes;
  word count;
};

struct descriptor_status {
  uint8_t type;
  int64_t rights;
  int64_t inherited_rights;
};

struct file_status {
  int64_t device;
  int64_t inode;
  uint8_t type;
  int64_t links;
  int64_t size;
  int64_t times[3];
};

struct preopened {
  uint8_t type;
  word name_bytes;
};

struct subscription {
  int64_t user_data;
  int64_t type;
  word descriptor;
  int64_t for_clocks[3];
};

// What the calls read and write, since a variable has no address.
struct scratch {
  word count;
  word bytes;
  int64_t number;
  struct vector vector;
  struct descriptor_status descriptor;
  struct file_status file;
  struct preopened preopened;
  struct subscription subscription;
  int64_t event[4];
};

static struct scratch *const scratch = (struct scratch *)SCRATCH;

word wasi_args_get(word *pointers, uint8_t *strings);
word wasi_args_sizes_get(word *count, word *bytes);
word wasi_clock_time_get(word clock, int64_t precision, int64_t *time);
word wasi_environ_get(word *pointers, uint8_t *strings);
word wasi_environ_sizes_get(word *count, word *bytes);
word wasi_fd_close(word descriptor);
word wasi_fd_fdstat_get(word descriptor, struct descriptor_status *status);
word wasi_fd_filestat_get(word descriptor, struct file_status *status);
word wasi_fd_filestat_set_size(word descriptor, int64_t size);
word wasi_fd_prestat_dir_name(word descriptor, uint8_t *name, word bytes);
word wasi_fd_prestat_get(word descriptor, struct preopened *status);
word wasi_fd_read(word descriptor, struct vector *vectors, word count, word *done);
word wasi_fd_seek(word descriptor, int64_t offset, word origin, int64_t *position);
word wasi_fd_write(word descriptor, struct vector *vectors, word count, word *done);
word wasi_path_open(word folder, word lookup, uint8_t *path, word bytes, word open_flags, int64_t rights,
                    int64_t inherited_rights, word descriptor_flags, word *descriptor);
word wasi_poll_oneoff(struct subscription *subscriptions, int64_t *events, word count, word *done);
void wasi_proc_exit(word code);

enum { EAGAIN = 6, EINTR = 27, EINVAL = 28, EISDIR = 31, ENOENT = 44, EPERM = 63, ENOTCAPABLE = 76 };
enum { EDQUOT = 19, EIO = 29, ENOSPC = 51 };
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

static inline int64_t outcome(word error, int64_t result) { return error ? -(int64_t)error : result; }

static inline void leave(word code) { wasi_proc_exit(code & 255); }

// Whether a transfer should be tried again. It waits if the descriptor does not block by itself.
static word should_retry(word error, word descriptor, word event) {
  if (error != EAGAIN) return error == EINTR;
  scratch->subscription.type = (int64_t)event;
  scratch->subscription.descriptor = descriptor;
  wasi_poll_oneoff(&scratch->subscription, scratch->event, 1, &scratch->count);
  return 1;
}

static int64_t write_some(word descriptor, uint8_t *bytes, word count) {
  scratch->vector.bytes = bytes;
  scratch->vector.count = count;
  while (1) {
    word error = wasi_fd_write(descriptor, &scratch->vector, 1, &scratch->bytes);
    if (!should_retry(error, descriptor, WRITABLE_EVENT)) return outcome(error, (int64_t)scratch->bytes);
  }
}

int64_t gic_system_write(int64_t descriptor, word buffer, int64_t offset, int64_t count) {
  return write_some((word)descriptor, array_bytes(buffer) + (word)offset, (word)count);
}

int64_t gic_system_read(int64_t descriptor, word buffer, int64_t offset, int64_t count) {
  // What an input does not use is for the prompt to read.
  if (GIC_IMAGE && descriptor == 0 && count > 1) count = 1;
  scratch->vector.bytes = array_bytes(buffer) + (word)offset;
  scratch->vector.count = (word)count;
  while (1) {
    word error = wasi_fd_read((word)descriptor, &scratch->vector, 1, &scratch->bytes);
    if (!should_retry(error, (word)descriptor, READABLE_EVENT)) return outcome(error, (int64_t)scratch->bytes);
  }
}

// Skips the separators and `.` components that start a path.
static uint8_t *skip_separators(uint8_t *path, uint8_t *end) {
  while (path < end) {
    word is_dot = *path == DOT && (path + 1 == end || path[1] == SLASH);
    if (!is_dot && *path != SLASH) break;
    path += 1;
  }
  return path;
}

// If a path lies in the folder of this name, gives where the rest of the path starts, or else NULL.
// The root folder holds relative paths too, for hosts that open no `.`.
static uint8_t *path_within(uint8_t *name, uint8_t *name_end, uint8_t *path, uint8_t *end) {
  word is_absolute = name < name_end && *name == SLASH;
  if (is_absolute != (*path == SLASH) && (!is_absolute || name + 1 != name_end)) return NULL;
  while (1) {
    name = skip_separators(name, name_end);
    path = skip_separators(path, end);
    if (name == name_end) return path;
    for (; name < name_end && *name != SLASH; name += 1) {
      if (path == end || *path != *name) return NULL;
      path += 1;
    }
    if (path < end && *path != SLASH) return NULL;
  }
}

// Room for a folder's name, kept in the unused part of the runtime's own data.
static uint8_t *const folder_name = (uint8_t *)(AREA + sizeof(struct area));
enum { MOST_FOLDER_NAME_BYTES = SURVIVORS - AREA - sizeof(struct area) };

// Opens a path relative to a preopened folder.
static int64_t open_within(word folder, uint8_t *rest, uint8_t *end, int64_t mode) {
  if (rest == end) return -EISDIR;
  int64_t rights = RIGHTS_TO_SEEK | RIGHTS_TO_INSPECT;
  if (mode == 0 || mode == 3) rights |= RIGHT_TO_READ;
  if (mode != 0) rights |= RIGHTS_TO_WRITE;
  word flags = mode == 0 ? 0 : mode == 1 ? CREATE | TRUNCATE : CREATE;
  word error = wasi_path_open(folder, FOLLOW_LINKS, rest, (word)end - (word)rest, flags, rights, 0,
                              mode == 2 ? APPEND : 0, &scratch->count);
  if (error) return -(int64_t)error;
  word descriptor = scratch->count;
  if (!wasi_fd_filestat_get(descriptor, &scratch->file) && scratch->file.type == FOLDER) {
    wasi_fd_close(descriptor);
    return -EISDIR;
  }
  return (int64_t)descriptor;
}

int64_t gic_system_open(word path, int64_t mode) {
  uint8_t *start = array_bytes(path);
  uint8_t *end = start + byte_count(path);
  if (start == end) return -ENOENT;
  for (uint8_t *byte = start; byte < end; byte += 1) {
    if (!*byte) return -EINVAL;
  }

  // The preopened folder that covers most of the path wins, and the root loses a tie. A path that leads
  // out of that folder, as `sub/../file` does, may still lie in one that covers less.
  int64_t result = -ENOTCAPABLE;
  uint8_t *refused = end + 1;
  while (result == -ENOTCAPABLE || result == -EPERM) {
    word folder = 0;
    uint8_t *rest = NULL;
    for (word candidate = 3; !wasi_fd_prestat_get(candidate, &scratch->preopened); candidate += 1) {
      word bytes = scratch->preopened.name_bytes;
      if (bytes > MOST_FOLDER_NAME_BYTES || wasi_fd_prestat_dir_name(candidate, folder_name, bytes)) continue;
      if (bytes && !folder_name[bytes - 1]) bytes -= 1;
      uint8_t *within = path_within(folder_name, folder_name + bytes, start, end);
      if (within >= refused) continue;
      if (within > rest || (within && within == rest && *folder_name != SLASH)) {
        folder = candidate;
        rest = within;
      }
    }
    if (!folder) break;
    result = open_within(folder, rest, end, mode);
    refused = rest;
  }
  return result;
}

int64_t gic_system_close(int64_t descriptor) {
  set_guard(descriptor, IMMEDIATE);
  word error = wasi_fd_close((word)descriptor);
  // Some hosts refuse to close a standard stream. That is no fault of the program's, as lost output is.
  if (descriptor < 3 && error != EIO && error != ENOSPC && error != EDQUOT) return 0;
  return -(int64_t)error;
}

int64_t gic_system_seek(int64_t descriptor, int64_t offset, int64_t origin) {
  word error = wasi_fd_seek((word)descriptor, offset, (word)origin, &scratch->number);
  return outcome(error, scratch->number);
}

int64_t gic_system_status(int64_t descriptor, int64_t question) {
  if (question == 1) {
    word error = wasi_fd_fdstat_get((word)descriptor, &scratch->descriptor);
    word is_terminal = scratch->descriptor.type == CHARACTER_DEVICE && !(scratch->descriptor.rights & RIGHTS_TO_SEEK);
    return outcome(error, (int64_t)is_terminal);
  }
  word error = wasi_fd_filestat_get((word)descriptor, &scratch->file);
  if (question == 2) return outcome(error, (int64_t)(scratch->file.type == REGULAR_FILE));
  int64_t answer = question == 0 ? scratch->file.size : question == 3 ? scratch->file.device : scratch->file.inode;
  return outcome(error, answer & 0x7fffffffffffffff);
}

int64_t gic_system_resize(int64_t descriptor, int64_t size) {
  return -(int64_t)wasi_fd_filestat_set_size((word)descriptor, size);
}

int64_t gic_system_strings(int64_t which, word buffer) {
  word error = which ? wasi_environ_sizes_get(&scratch->count, &scratch->bytes)
                     : wasi_args_sizes_get(&scratch->count, &scratch->bytes);
  word bytes = scratch->bytes;
  if (!error && bytes && bytes <= byte_count(buffer)) {
    // WASI also wants room for a pointer to each string.
    word *pointers = allocate_run(scratch->count * WORD)->contents;
    error = which ? wasi_environ_get(pointers, array_bytes(buffer)) : wasi_args_get(pointers, array_bytes(buffer));
  }
  return outcome(error, (int64_t)bytes);
}

int64_t gic_system_cpu_time(void) {
  word error = wasi_clock_time_get(PROCESS_CLOCK, 1, &scratch->number);
  if (error) error = wasi_clock_time_get(MONOTONIC_CLOCK, 1, &scratch->number);
  return outcome(error, scratch->number);
}
