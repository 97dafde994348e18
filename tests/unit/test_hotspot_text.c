/* What moonpane-wifi reads and writes: names, requests, wifi.json and NetworkManager's objects. */
#include <stdio.h>

#include "base/memory.h"
#include "hotspot/report.h"
#include "hotspot/request.h"

#include "unit.h"

#define DIGITS_16 "0123456789abcdef"
#define DIGITS_63 DIGITS_16 DIGITS_16 DIGITS_16 "0123456789abcde"
#define JOIN(members) "{'request':'join','ssid':'41'" members "}"

/* The tables have ' for ". */
static char *requote(const char *text)
{
    char *copy = xstrdup(text);
    for (char *at = copy; (at = strchr(at, '\''));)
        *at = '"';
    return copy;
}

static void test_any_name_is_shown_as_text(void **state)
{
    static const char *const rows[][2] = {
        {"436166C3A9", "Café"}, {"610062", "a?b"},    {"0a090d1b7f", "?????"}, {"ffc3", "??"},
        {"c08a", "??"},         {"e280ae61", "???a"}, {"257325", "%s%"},
    };
    for (int i = 0; i < COUNT(rows); i++) {
        struct ssid ssid;
        assert_true(ssid_parse(rows[i][0], &ssid));
        struct ssid_name name = ssid_name(&ssid);
        assert_string_equal(name.text, rows[i][1]);
    }
}

static void test_requests(void **state)
{
    static const struct {
        const char *line, *refusal;
    } rows[] = {
        {"{'request':'status'}\r", NULL},
        {JOIN(""), NULL},
        {JOIN(",'password':'1234 678','country':'gb'"), NULL},
        {JOIN(",'password':'" DIGITS_63 "','country':null"), NULL},
        {JOIN(",'password':'" DIGITS_63 "F'"), NULL},
        {JOIN(",'password':'pass\\\\u0000'"), NULL},
        {"{'request':'forget','ssid':'" DIGITS_63 "f'}", NULL},
        {"{'request':'time','seconds':2200000000.5}", NULL},
        {"", "did not understand"},
        {"{'request':'reboot'}", "did not understand"},
        {"{'request':'status'} x", "did not understand"},
        {JOIN(",'password':12345678"), "did not understand"},
        {JOIN(",'password':'\\u000012345678'"), "did not understand"},
        {JOIN(",'password':'1234567'"), "too short"},
        {JOIN(",'password':'" DIGITS_63 "g'"), "too long"},
        {JOIN(",'password':'" DIGITS_63 "ff'"), "too long"},
        {JOIN(",'password':'12345678\\n'"), "invisible"},
        {JOIN(",'password':'12345678\xff'"), "invisible"},
        {JOIN(",'country':'GBR'"), "country"},
        {JOIN(",'country':'-h'"), "country"},
        {"{'request':'join','ssid':''}", "name"},
        {"{'request':'join','ssid':'414'}", "name"},
        {"{'request':'forget','ssid':'" DIGITS_63 "fff'}", "name"},
        {"{'request':'time'}", "date"},
        {"{'request':'time','seconds':1700000000}", "date"},
        {"{'request':'time','seconds':2000000000000}", "date"},
    };
    for (int i = 0; i < COUNT(rows); i++) {
        AUTO_FREE char *line = requote(rows[i].line);
        struct wifi_request request;
        struct error error;
        if (wifi_request_parse(line, &request, &error) != !rows[i].refusal)
            fail_msg("%s: %s", line, rows[i].refusal ? "taken" : error.text);
        if (rows[i].refusal)
            assert_contains(error.text, rows[i].refusal);
    }
}

static void test_a_hopeless_join_is_refused(void **state)
{
    static const struct {
        enum security security;
        const char *password, *refusal;
    } rows[] = {
        {SECURITY_OPEN, "", NULL},
        {SECURITY_WPA3, "12345678", NULL},
        {SECURITY_OPEN, "12345678", "“A” has no password"},
        {SECURITY_WPA2, "", "“A” needs a password"},
        {SECURITY_UNSUPPORTED, "12345678", "“A” needs a user name"},
    };
    for (int i = 0; i < COUNT(rows); i++) {
        struct wifi_request join = {WIFI_JOIN, .ssid = {"41"}};
        snprintf(join.password, sizeof join.password, "%s", rows[i].password);
        struct networks networks = {{{{"41"}, 50, rows[i].security}}, 1};
        struct error error;
        assert_true(wifi_request_suits(&join, &(struct networks){0}, &error));
        assert_int_equal(wifi_request_suits(&join, &networks, &error), !rows[i].refusal);
        if (rows[i].refusal)
            assert_contains(error.text, rows[i].refusal);
    }
}

static void test_a_crowded_list_keeps_the_strongest_of_each_name(void **state)
{
    struct networks list = {0};
    for (int i = 0; i < 200; i++) {
        struct network network = {.signal = i * 37 % 100 / (i < 100 ? 2 : 1)};
        snprintf(network.ssid.hex, sizeof network.ssid.hex, "%02x", i * 37 % 100);
        networks_add(&list, network);
    }
    assert_int_equal(list.count, NETWORK_LIMIT);
    for (int i = 0; i < list.count; i++) {
        assert_int_equal(list.items[i].signal, 99 - i);
        assert_int_equal(strtol(list.items[i].ssid.hex, NULL, 16), 99 - i);
    }
}

static void test_a_password_has_55_bits_and_no_look_alikes(void **state)
{
    char seen[128] = "";
    uint32_t randoms[WIFI_RECORD_RANDOMS] = {0};
    double bits = 0;
    for (int place = 0; place < HOTSPOT_PASSWORD_LETTERS; place++) {
        memset(seen, 0, sizeof seen);
        for (uint32_t value = 0; value < 100; value++) {
            randoms[HOTSPOT_NAME_LETTERS + place] = value;
            struct wifi_record record = wifi_record_create(randoms);
            assert_string_equal(record.name, "moonpane-AAAA");
            if (!strchr(seen, record.password[place]))
                seen[strlen(seen)] = record.password[place];
        }
        assert_null(strpbrk(seen, "0oO1lIi2569gv"));
        bits += log2((double)strlen(seen));
    }
    assert_true(bits >= 55);
}

static void test_the_stored_record(void **state)
{
    static const char released[] = "{'format':1,'name':'moonpane-7K3Q','password':'k7mq3xw8hd4p',"
                                   "'country':'GB','is_dismissed':true,'has_been_online':false}\n";
    static const struct {
        const char *text;
        enum wifi_record_verdict verdict;
    } rows[] = {
        {"", WIFI_RECORD_DAMAGED},
        {"{'format':1,'name':'moonpane-7K3Q','password':'short'}", WIFI_RECORD_DAMAGED},
        {"{'format':1,'name':'moonpane-7K3;','password':'k7mq3xw8hd4p'}", WIFI_RECORD_DAMAGED},
        {"{'format':2}", WIFI_RECORD_NEWER},
        {released, WIFI_RECORD_GOOD},
    };
    struct wifi_record record;
    for (int i = 0; i < COUNT(rows); i++) {
        AUTO_FREE char *text = requote(rows[i].text);
        assert_int_equal(wifi_record_decode(text, &record), rows[i].verdict);
    }
    AUTO_FREE char *expected = requote(released);
    AUTO_FREE char *written = wifi_record_encode(&record);
    assert_string_equal(written, expected);
}

/* One radio that is on /profile, and sees one access point. Each argument is members of an object.
 */
static cJSON *objects_with(const char *point, int flags, const char *general, const char *wireless)
{
    AUTO_FREE char *text = xasprintf(
        "{'" NM_PATH "':{'" NM "':{'Devices':['/lo','/radio']}},"
        "'/lo':{'" NM ".Device':{'DeviceType':32,'State':100,'Ip4Config':'/ip'}},"
        "'/radio':{'" NM ".Device':{'DeviceType':2,'State':100,'ActiveConnection':'/active',"
        "'Ip4Config':'/ip'},'" NM ".Device.Wireless':{'AccessPoints':['/point'],'LastScan':-1}},"
        "'/ip':{'" NM ".IP4Config':{'AddressData':[{'address':'10.0.0.2'}]}},"
        "'/active':{'" NM ".Connection.Active':{'Connection':'/profile'}},"
        "'/point':{'" NM ".AccessPoint':{%s,'Ssid':'41','Mode':2,'HwAddress':'02','Strength':70}},"
        "'/profile':{'" NM_PROFILE "':{'Flags':%d,'Filename':'/run/file'},"
        "'settings':{'connection':{%s},'802-11-wireless':{%s,'ssid':'41'}}}}",
        point, flags, general, wireless);
    AUTO_FREE char *json = requote(text);
    return cJSON_Parse(json);
}

static void test_access_points(void **state)
{
    enum { UNLISTED = -1, NOT_FOUND = 53 };
    static const struct {
        const char *members;
        int security, channel;
        enum wifi_failure failure;
    } rows[] = {
        {"'Frequency':2412", SECURITY_OPEN, 6, FAILURE_OTHER},
        {"'Frequency':2422,'RsnFlags':4096", SECURITY_OPEN, 11, FAILURE_OTHER},
        {"'Frequency':5180,'Flags':1,'RsnFlags':392", SECURITY_WPA2, 1, FAILURE_OTHER},
        {"'Flags':1,'WpaFlags':324", SECURITY_WPA2, 1, FAILURE_OTHER},
        {"'Flags':1,'RsnFlags':1416", SECURITY_WPA2_OR_3, 1, FAILURE_PASSWORD},
        {"'Flags':1,'RsnFlags':1160", SECURITY_WPA3, 1, FAILURE_PASSWORD},
        {"'Flags':1,'RsnFlags':648", SECURITY_UNSUPPORTED, 1, FAILURE_OTHER}, /* 802.1X */
        {"'Flags':1", SECURITY_UNSUPPORTED, 1, FAILURE_OTHER},                /* WEP */
        {"'Ssid':''", UNLISTED, 1, FAILURE_NOT_FOUND},
        {"'Ssid':'0000'", UNLISTED, 1, FAILURE_NOT_FOUND},
        {"'Mode':3", UNLISTED, 1, FAILURE_NOT_FOUND},
        {"'HwAddress':''", UNLISTED, 1, FAILURE_NOT_FOUND},
    };
    for (int i = 0; i < COUNT(rows); i++) {
        cJSON *objects = objects_with(rows[i].members, 0, "", "'mode':''");
        struct survey survey;
        survey_read(&survey, objects);
        assert_int_equal(survey.networks.count ? (int)survey.networks.items[0].security : UNLISTED,
                         rows[i].security);
        assert_int_equal(survey.quietest_channel, rows[i].channel);
        assert_int_equal(survey_explain(&survey, &(struct ssid){"41"}, NOT_FOUND), rows[i].failure);
        cJSON_Delete(objects);
    }
}

static void test_profiles(void **state)
{
    enum { IN_RUN = 1, VOLATILE = 5 };
    static const struct {
        int flags;
        const char *general, *wireless;
        enum wifi_link link;
        int saved;
        const char *unsaved, *address;
    } rows[] = {
        {0, "'id':'moonpane A'", "'mode':'infrastructure'", LINK_CONNECTED, 1, "", "10.0.0.2"},
        {IN_RUN, "'id':'netplan-wlan0-A'", "'hidden':true", LINK_CONNECTED, 1, "", "10.0.0.2"},
        {0, "'autoconnect':false", "'mode':''", LINK_CONNECTED, 0, "", "10.0.0.2"},
        {0, "'id':'Mine'", "'mode':'ap'", LINK_CONNECTED, 0, "", "10.0.0.2"},
        {VOLATILE, "'id':'moonpane A'", "'mode':''", LINK_UNSAVED, 0, "/run/file", "10.0.0.2"},
        {VOLATILE, "'id':'moonpane A'", "'mode':'ap'", LINK_HOTSPOT, 0, "", ""},
    };
    for (int i = 0; i < COUNT(rows); i++) {
        cJSON *objects =
            objects_with("'Flags':0", rows[i].flags, rows[i].general, rows[i].wireless);
        struct survey survey;
        survey_read(&survey, objects);
        assert_false(survey.is_wired);
        assert_int_equal(survey.link, rows[i].link);
        assert_int_equal(survey.saved_count, rows[i].saved);
        assert_string_equal(survey.unsaved, rows[i].unsaved);
        assert_string_equal(survey.address, rows[i].address);
        cJSON_Delete(objects);
    }
}

static void test_each_failure_has_its_own_card_and_names_the_network(void **state)
{
    struct wifi_policy policy = {.card = WIFI_CARD_FAILED};
    struct wifi_record record = {"moonpane-7K3Q", .password = "k7mq3xw8hd4p"};
    struct networks networks = {{{{"41"}, 50, SECURITY_WPA3}}, 1};
    struct wifi_report report = {&policy, NULL, &networks, &record,
                                 .joined = &networks.items[0].ssid};
    struct strings titles = {0};
    for (policy.failure = FAILURE_PASSWORD; policy.failure <= FAILURE_NOT_SAVED; policy.failure++) {
        struct strings words = {0};
        wifi_report_card(&report, "", &words);
        assert_string_equal(words.items[1], "WIFI:T:WPA;S:moonpane-7K3Q;P:k7mq3xw8hd4p;;");
        assert_int_equal(strings_index(&titles, words.items[2]), -1);
        strings_add(&titles, words.items[2]);
        strings_finish(&words);
        AUTO_FREE char *message = wifi_report_failure(&report);
        assert_contains(message, "“A”");
        if (policy.failure == FAILURE_PASSWORD)
            assert_contains(message, "allow WPA2");
    }
    strings_finish(&titles);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_any_name_is_shown_as_text),
        cmocka_unit_test(test_requests),
        cmocka_unit_test(test_a_hopeless_join_is_refused),
        cmocka_unit_test(test_a_crowded_list_keeps_the_strongest_of_each_name),
        cmocka_unit_test(test_a_password_has_55_bits_and_no_look_alikes),
        cmocka_unit_test(test_the_stored_record),
        cmocka_unit_test(test_access_points),
        cmocka_unit_test(test_profiles),
        cmocka_unit_test(test_each_failure_has_its_own_card_and_names_the_network),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
