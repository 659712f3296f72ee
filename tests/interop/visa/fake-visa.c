/* A VISA library with one instrument, GPIB0::18::INSTR, declared as in VPP-4.3.2. */
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define MANAGER 0x80000001u /* Handles are unsigned: the top bit must survive. */
#define SESSION 0x80000002u
#define SUCCESS_MAX_CNT 0x3FFF0006
#define ERROR_INV_OBJECT ((int32_t)0xBFFF000E)
#define ERROR_RSRC_NFOUND ((int32_t)0xBFFF0011)
#define ERROR_TMO ((int32_t)0xBFFF0015)
#define ERROR_NSUP_ATTR ((int32_t)0xBFFF001D)

static char output[3000000], awaited_file[1024];
static size_t output_length, output_at;
static uintptr_t timeout_ms;
static int managers, clears;

int32_t viOpenDefaultRM(uint32_t *manager) {
  managers++;
  *manager = MANAGER;
  return 0;
}

int32_t viOpen(uint32_t manager, const char *name, uint32_t mode, uint32_t timeout, uint32_t *session) {
  if (manager != MANAGER) return ERROR_INV_OBJECT;
  if (strcmp(name, "GPIB0::18::INSTR") != 0) return ERROR_RSRC_NFOUND;
  *session = SESSION;
  return 0;
}

int32_t viClose(uint32_t object) {
  if (object == MANAGER) managers--;
  return 0;
}

int32_t viSetAttribute(uint32_t session, uint32_t attribute, uintptr_t value) {
  if (attribute != 0x3FFF001A) return ERROR_NSUP_ATTR;
  timeout_ms = value;
  return 0;
}

int32_t viWrite(uint32_t session, const char *data, uint32_t count, uint32_t *written) {
  char command[1024] = {0};
  size_t bytes;
  if (session != SESSION) return ERROR_INV_OBJECT;
  memcpy(command, data, count < sizeof command ? count : sizeof command - 1);
  output_length = output_at = 0;
  if (strcmp(command, "STATE?\n") == 0) {
    output_length = sprintf(output, "managers %d, clears %d\n", managers, clears);
  } else if (sscanf(command, "AWAIT? %1023[^\n]", awaited_file) == 1) {
    output_length = sprintf(output, "done\n");
  } else if (sscanf(command, "DATA? %zu", &bytes) == 1) {
    output_length = sprintf(output, "#7%07zu", bytes);
    for (size_t i = 0; i < bytes; i++) output[output_length++] = i % 251;
    output[output_length++] = '\n';
  }
  *written = count;
  return 0;
}

/* After AWAIT? it blocks its thread until the named file exists. */
int32_t viRead(uint32_t session, char *data, uint32_t count, uint32_t *read) {
  *read = 0;
  for (uintptr_t ms = 0; output_length == 0 || (*awaited_file && access(awaited_file, F_OK) != 0); ms += 10) {
    if (ms >= timeout_ms) return ERROR_TMO;
    usleep(10000);
  }
  *awaited_file = 0;
  *read = output_length - output_at < count ? output_length - output_at : count;
  memcpy(data, output + output_at, *read);
  output_at += *read;
  return output_at < output_length ? SUCCESS_MAX_CNT : 0;
}

int32_t viClear(uint32_t session) {
  clears++;
  return 0;
}

int32_t viReadSTB(uint32_t session, uint16_t *status) {
  *status = 0x60;
  return 0;
}
