// The system calls on native. A failure gives minus WASI's number for the error.

static char **program_arguments = (char *[]){"", NULL};
extern char **environ;

static int64_t failure(int error) {
  static const struct {
    int posix;
    int wasi;
  } numbers[] = {
      {EACCES, 2},  {EAGAIN, 6},   {EBADF, 8},         {EBUSY, 10},   {ECONNRESET, 15}, {EDQUOT, 19},
      {EEXIST, 20}, {EFBIG, 22},   {EILSEQ, 25},       {EINTR, 27},   {EINVAL, 28},     {EISDIR, 31},
      {ELOOP, 32},  {EMFILE, 33},  {ENAMETOOLONG, 37}, {ENFILE, 41},  {ENODEV, 43},     {ENOENT, 44},
      {ENOMEM, 48}, {ENOSPC, 51},  {ENOSYS, 52},       {ENOTDIR, 54}, {ENOTSUP, 58},    {ENOTTY, 59},
      {ENXIO, 60},  {EOVERFLOW, 61}, {EPERM, 63},      {EPIPE, 64},   {EROFS, 69},      {ESPIPE, 70},
      {ETXTBSY, 74},
  };
  for (size_t index = 0; index < sizeof numbers / sizeof *numbers; index += 1) {
    if (numbers[index].posix == error) return -numbers[index].wasi;
  }
  return -29; // EIO
}

static int64_t outcome(int64_t result) { return result < 0 ? failure(errno) : result; }

// Whether a transfer should be tried again. It waits if the descriptor does not block by itself.
static int should_retry(int descriptor, short event) {
  if (errno != EAGAIN) return errno == EINTR;
  struct pollfd request = {.fd = descriptor, .events = event};
  poll(&request, 1, -1);
  return 1;
}

// The user's C may have buffered output too.
static void leave(word code) {
  if (GIC_IMAGE) send_descriptors();
  exit((int)code);
}

static int64_t write_some(word descriptor, uint8_t *bytes, word count) {
  ssize_t result;
  do result = write((int)descriptor, bytes, count);
  while (result < 0 && should_retry((int)descriptor, POLLOUT));
  return outcome(result);
}

int64_t gic_system_write(int64_t descriptor, word buffer, int64_t offset, int64_t count) {
  return write_some((word)descriptor, array_bytes(buffer) + (word)offset, (word)count);
}

int64_t gic_system_read(int64_t descriptor, word buffer, int64_t offset, int64_t count) {
  // What an input does not use is for the prompt to read.
  if (GIC_IMAGE && descriptor == 0 && count > 1) count = 1;
  ssize_t result;
  do result = read((int)descriptor, array_bytes(buffer) + offset, (size_t)count);
  while (result < 0 && should_retry((int)descriptor, POLLIN));
  return outcome(result);
}

int64_t gic_system_open(word path, int64_t mode) {
  static const int flags[] = {
      O_RDONLY,
      O_WRONLY | O_CREAT | O_TRUNC,
      O_WRONLY | O_CREAT | O_APPEND,
      O_RDWR | O_CREAT,
  };
  if (memchr(array_bytes(path), 0, byte_count(path))) return failure(EINVAL);
  char *name = strndup((const char *)array_bytes(path), byte_count(path));
  if (!name) return failure(ENOMEM);
  int descriptor;
  do descriptor = open(name, flags[mode & 3] | O_CLOEXEC | O_NOCTTY, 0666);
  while (descriptor < 0 && errno == EINTR);
  int64_t result = outcome(descriptor);
  free(name);
  struct stat status;
  if (descriptor >= 0 && fstat(descriptor, &status) == 0 && S_ISDIR(status.st_mode)) {
    close(descriptor);
    return failure(EISDIR);
  }
  return result;
}

int64_t gic_system_close(int64_t descriptor) {
  set_guard(descriptor, IMMEDIATE);
  // An interrupted call has closed the descriptor all the same.
  return close((int)descriptor) == 0 || errno == EINTR ? 0 : failure(errno);
}

int64_t gic_system_seek(int64_t descriptor, int64_t offset, int64_t origin) {
  return outcome(lseek((int)descriptor, offset, origin == 0 ? SEEK_SET : origin == 1 ? SEEK_CUR : SEEK_END));
}

int64_t gic_system_status(int64_t descriptor, int64_t question) {
  struct stat status;
  if (fstat((int)descriptor, &status) < 0) return failure(errno);
  if (question == 0) return status.st_size;
  if (question == 1) return isatty((int)descriptor);
  if (question == 2) return S_ISREG(status.st_mode);
  return (int64_t)(question == 3 ? (uint64_t)status.st_dev : (uint64_t)status.st_ino) & INT64_MAX;
}

int64_t gic_system_resize(int64_t descriptor, int64_t size) {
  int result;
  do result = ftruncate((int)descriptor, size);
  while (result < 0 && errno == EINTR);
  return outcome(result);
}

int64_t gic_system_strings(int64_t which, word buffer) {
  char **strings = which ? environ : program_arguments;
  word total = 0;
  for (char **string = strings; *string; string += 1) total += strlen(*string) + 1;
  if (total <= byte_count(buffer)) {
    char *end = (char *)array_bytes(buffer);
    for (char **string = strings; *string; string += 1) end = stpcpy(end, *string) + 1;
  }
  return (int64_t)total;
}

// What the process had spent before `main`. Under `gic run`, that includes the build.
static int64_t earlier_cpu_time;

int64_t gic_system_cpu_time(void) {
  struct timespec time;
  if (clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time) < 0) return failure(errno);
  return (int64_t)time.tv_sec * 1000000000 + time.tv_nsec - earlier_cpu_time;
}
