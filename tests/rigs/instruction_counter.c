/* A plugin for qemu-user that counts the instructions of each of the guest's threads, every one of
 * which is a thread of the emulator's too. Debian has no header for plugins, so the few calls are
 * declared here. */
#include "instruction_counter.h"

#include <stddef.h>

struct block; /* of instructions, which are translated and run together */

typedef void translated_callback(uint64_t plugin, struct block *block);
typedef void executed_callback(unsigned cpu, void *context);
typedef void syscall_callback(uint64_t plugin, unsigned cpu, int64_t number, uint64_t a1,
                              uint64_t a2, uint64_t a3, uint64_t a4, uint64_t a5, uint64_t a6,
                              uint64_t a7, uint64_t a8);

void qemu_plugin_register_vcpu_tb_trans_cb(uint64_t plugin, translated_callback *callback);
void qemu_plugin_register_vcpu_tb_exec_cb(struct block *block, executed_callback *callback,
                                          int flags, void *context);
void qemu_plugin_register_vcpu_syscall_cb(uint64_t plugin, syscall_callback *callback);
size_t qemu_plugin_tb_n_insns(const struct block *block);
int qemu_plugin_install(uint64_t plugin, const void *info, int argc, char **argv);

int qemu_plugin_version = 1; /* of the interface, as in the QEMU 7.2 of Debian 12 */

static _Thread_local uint64_t count __attribute__((tls_model("initial-exec")));

static void on_executed(unsigned cpu, void *length)
{
    count += (uintptr_t)length;
}

static void on_translated(uint64_t plugin, struct block *block)
{
    void *length = (void *)qemu_plugin_tb_n_insns(block); // NOLINT(performance-no-int-to-ptr)
    qemu_plugin_register_vcpu_tb_exec_cb(block, on_executed, 0, length);
}

static void on_syscall(uint64_t plugin, unsigned cpu, int64_t number, uint64_t a1, uint64_t a2,
                       uint64_t a3, uint64_t a4, uint64_t a5, uint64_t a6, uint64_t a7, uint64_t a8)
{
    if (number == COUNTER_SYSCALL)
        eventfd_write((int)a1, count);
}

int qemu_plugin_install(uint64_t plugin, const void *info, int argc, char **argv)
{
    qemu_plugin_register_vcpu_tb_trans_cb(plugin, on_translated);
    qemu_plugin_register_vcpu_syscall_cb(plugin, on_syscall);
    return 0;
}
