// Takes open files from the prompt, and gives them back at the exit, over the socket that it has left
// open. Each message is a descriptor's number with the descriptor itself. compiler/os has the other end.

#include <sys/socket.h>

enum { CHANNEL_DESCRIPTOR = IMAGE_DESCRIPTOR + 1 };

struct descriptor_message {
  uint32_t number;
  struct iovec contents;
  struct msghdr header;
  _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(int))];
};

// Gives the place of the descriptor.
static void *start_message(struct descriptor_message *message, int number) {
  *message = (struct descriptor_message){
      .number = (uint32_t)number,
      .contents = {&message->number, sizeof message->number},
      .header = {.msg_iov = &message->contents, .msg_iovlen = 1},
  };
  message->header.msg_control = message->control;
  message->header.msg_controllen = sizeof message->control;
  struct cmsghdr *control = CMSG_FIRSTHDR(&message->header);
  control->cmsg_len = CMSG_LEN(sizeof(int));
  control->cmsg_level = SOL_SOCKET;
  control->cmsg_type = SCM_RIGHTS;
  return CMSG_DATA(control);
}

static void receive_descriptors(void) {
  fcntl(CHANNEL_DESCRIPTOR, F_SETFD, FD_CLOEXEC);
  struct descriptor_message message;
  void *place = start_message(&message, 0);
  while (recvmsg(CHANNEL_DESCRIPTOR, &message.header, 0) > 0 && message.header.msg_controllen) {
    int descriptor, number = (int)message.number;
    memcpy(&descriptor, place, sizeof descriptor);
    if (descriptor != number) {
      dup2(descriptor, number);
      close(descriptor);
    }
    fcntl(number, F_SETFD, FD_CLOEXEC);
    start_message(&message, 0);
  }
}

// What the process has inherited otherwise is not marked to close on `exec`.
static void send_descriptors(void) {
  for (int number = 3; number < GUARD_CAPACITY; number += 1) {
    if (number == IMAGE_DESCRIPTOR || number == CHANNEL_DESCRIPTOR || fcntl(number, F_GETFD) != FD_CLOEXEC) continue;
    struct descriptor_message message;
    memcpy(start_message(&message, number), &number, sizeof number);
    sendmsg(CHANNEL_DESCRIPTOR, &message.header, 0);
  }
}
