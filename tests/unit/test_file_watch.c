#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/memory.h"
#include "system/file_watch.h"

#include "unit.h"

enum { TIMEOUT_MICROSECONDS = 60000000 };

static char folder[32];
static sd_event *loop;
static struct file_watch watch;
static enum report { NO_REPORT, CONTENTS, PATH } last_report;

static void shell(const char *command)
{
    assert_int_equal(system(command), 0); /* NOLINT(cert-env33-c) */
}

static void on_changed(void *context)
{
    last_report = watch.has_path_changed ? PATH : CONTENTS;
}

static void start(char *path, bool is_recursive)
{
    watch = (struct file_watch){on_changed, NULL, "", .is_recursive = is_recursive};
    file_watch_set(&watch, loop, &(struct strings){&path, 1});
}

static enum report report_after(const char *command)
{
    shell(command);
    for (last_report = NO_REPORT; last_report == NO_REPORT;)
        assert_true(sd_event_run(loop, TIMEOUT_MICROSECONDS) > 0);
    return last_report;
}

static void assert_ignored(const char *command)
{
    shell(command);
    while (sd_event_run(loop, 0) > 0)
        assert_true(watch.deadline == 0);
    assert_false(file_watch_is_pending(&watch));
}

static int set_up(void **state)
{
    snprintf(folder, sizeof folder, "/tmp/file-watch-XXXXXX");
    return !mkdtemp(folder) || chdir(folder) < 0 || sd_event_new(&loop) < 0;
}

static int tear_down(void **state)
{
    file_watch_finish(&watch);
    sd_event_unref(loop);
    AUTO_FREE char *command = xasprintf("rm -r %s", folder);
    shell(command);
    return chdir("/");
}

static void a_file_is_followed_however_it_is_saved(void **state)
{
    start("a/b/file", false);
    assert_int_equal(report_after("mkdir -p a/b"), PATH);
    assert_int_equal(report_after("echo 1 > a/b/file"), PATH);
    assert_ignored("echo 2 > a/b/new");
    assert_int_equal(report_after("mv a/b/new a/b/file"), PATH);
    assert_int_equal(report_after("ln a/b/file hard"), PATH);
    assert_int_equal(report_after("echo 3 > hard"), PATH);
    assert_int_equal(report_after("rm -r a && mkdir -p a/b"), PATH);
    assert_int_equal(report_after("echo 4 > a/b/file"), PATH);
}

static void each_link_on_the_way_is_followed(void **state)
{
    shell("mkdir one two && ln -s one/ current && ln -s current/file link");
    start("link", false);
    assert_int_equal(report_after("echo 1 > one/file"), PATH);
    assert_int_equal(report_after("ln -sfn two current"), PATH);
    assert_ignored("echo 2 > one/file");
    assert_int_equal(report_after("echo 3 > two/file"), PATH);
    assert_int_equal(report_after("ln -sfn link current"), PATH); /* a cycle */
}

static void only_a_recursive_watch_reaches_subfolders(void **state)
{
    shell("mkdir -p top/sub && ln -s .. top/sub/up");
    start("top", false);
    assert_ignored("echo 1 > top/sub/file; echo 1 > top/file.swp");
    assert_int_equal(report_after("echo 1 > top/file"), CONTENTS);
    file_watch_finish(&watch);
    start("top", true);
    assert_int_equal(report_after("echo 2 > top/sub/file"), CONTENTS);
}

static void a_neighbour_that_is_being_written_delays_no_report(void **state)
{
    FILE *download = fopen("download", "we");
    start(".", false);
    fputs("more", download);
    fflush(download);
    assert_ignored("true");
    fclose(download);
    assert_int_equal(report_after("true"), CONTENTS);
}

static void a_save_behind_temporary_files_is_pending_at_once(void **state)
{
    start(".", true);
    shell("echo 1 > file.tmp && mv file.tmp file");
    assert_true(sd_event_prepare(loop) > 0 || sd_event_wait(loop, 0) > 0);
    assert_true(file_watch_is_pending(&watch));
    assert_true(sd_event_dispatch(loop) > 0);
}

static void a_tree_may_have_more_folders_than_there_are_descriptors(void **state)
{
    struct rlimit limit;
    assert_int_equal(getrlimit(RLIMIT_NOFILE, &limit), 0);
    limit.rlim_cur = 64;
    assert_int_equal(setrlimit(RLIMIT_NOFILE, &limit), 0);
    shell("mkdir $(seq 100)");
    start(".", true);
    assert_int_equal(watch.inode_count, 101);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(a_file_is_followed_however_it_is_saved),
        TEST(each_link_on_the_way_is_followed),
        TEST(only_a_recursive_watch_reaches_subfolders),
        TEST(a_neighbour_that_is_being_written_delays_no_report),
        TEST(a_save_behind_temporary_files_is_pending_at_once),
        TEST(a_tree_may_have_more_folders_than_there_are_descriptors),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
