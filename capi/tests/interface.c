/* Every function of the header, with good arguments and bad. Run it from the root of the repository. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "binxml.h"

static binxml *handle;
static const uint8_t *view;
static size_t size;

#define CHECK(condition) \
    do { \
        if (!(condition)) { \
            fprintf(stderr, "line %d: %s (%s)\n", __LINE__, #condition, binxml_error_text(handle)); \
            exit(1); \
        } \
    } while (0)

static binxml_status convert(const char *xml, binxml_format to) {
    return binxml_convert_view(handle, BINXML_DETECT, to, (const uint8_t *)xml, strlen(xml), &view, &size);
}

static int has(const char *text, const char *part) { return strstr(text, part) != NULL; }

static int view_is(const void *bytes, size_t count) { return size == count && memcmp(view, bytes, count) == 0; }

/* Good until the next file is read. */
static uint8_t file[1 << 16];

static size_t read_file(const char *path) {
    FILE *stream = fopen(path, "rb");
    CHECK(stream);
    size_t count = fread(file, 1, sizeof file, stream);
    fclose(stream);
    return count;
}

/* Converts the one file, and compares with the other. */
static void check_sample(const char *xml_path, binxml_format to, const char *binary_path) {
    size_t count = read_file(xml_path);
    CHECK(binxml_convert_view(handle, BINXML_XML, to, file, count, &view, &size) == BINXML_OK);
    count = read_file(binary_path);
    CHECK(view_is(file, count));
}

static void any_two_formats(void) {
    static const char xml[] = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<a b=\"1\">text</a>\n";
    for (binxml_format first = BINXML_XML; first <= BINXML_PACK; first++) {
        for (binxml_format second = BINXML_XML; second <= BINXML_PACK; second++) {
            CHECK(convert(xml, first) == BINXML_OK);
            CHECK(binxml_convert_view(handle, first, second, view, size, &view, &size) == BINXML_OK);
            CHECK(binxml_convert_view(handle, BINXML_DETECT, BINXML_XML, view, size, &view, &size) == BINXML_OK);
            CHECK(view_is(xml, strlen(xml)));
        }
    }
}

static void the_callers_buffer(void) {
    uint8_t input[] = "<a>text</a>";
    size_t needed, length = sizeof input - 1;
    CHECK(binxml_convert(handle, 0, BINXML_EXI, input, length, NULL, 0, &needed) == BINXML_OUTPUT_FULL);
    uint8_t *output = malloc(needed);
    CHECK(binxml_convert(handle, 0, BINXML_EXI, input, length, output + 1, needed - 1, &size) == BINXML_OUTPUT_FULL);
    CHECK(binxml_convert(handle, 0, BINXML_EXI, input, length, output, needed, &size) == BINXML_OK && size == needed);
    CHECK(convert((char *)input, BINXML_EXI) == BINXML_OK && view_is(output, needed));
    CHECK(binxml_convert(handle, 0, BINXML_EXI, input, length, input + 3, 4, &size) == BINXML_BAD_ARGUMENT);
    free(output);
}

static void errors_and_warnings(void) {
    CHECK(convert("<a></b>", BINXML_EXI) == BINXML_MALFORMED && view == NULL && size == 0);
    CHECK(binxml_error_offset(handle) == 3 && has(binxml_error_text(handle), "line 1"));
    CHECK(convert("<a>", BINXML_EXI) == BINXML_TRUNCATED);
    CHECK(convert("<a>\xFF</a>", BINXML_EXI) == BINXML_CHARSET);
    CHECK(convert("plain", BINXML_EXI) == BINXML_UNSUPPORTED);
    CHECK(convert("<a><!--b--></a>", BINXML_WBXML) == BINXML_OK && has(binxml_warning_text(handle), "comment"));
    CHECK(!*binxml_error_text(handle) && binxml_error_offset(handle) == -1);
    CHECK(binxml_set_option(handle, "lossless", "true") == BINXML_OK && !*binxml_warning_text(handle));
    CHECK(convert("<a><!--b--></a>", BINXML_WBXML) == BINXML_LOSSY);
    CHECK(binxml_set_option(handle, "lossless", "perhaps") == BINXML_OPTIONS);
    CHECK(binxml_set_option(handle, "colour", "true") == BINXML_OPTIONS);
    CHECK(binxml_set_option(handle, "dict", "klingon") == BINXML_DICTIONARY);
    CHECK(binxml_set_option(handle, "profile", "v2g") == BINXML_OPTIONS);
}

static void limits(void) {
    CHECK(binxml_set_limit(handle, BINXML_MAX_DEPTH, 1) == BINXML_OK);
    CHECK(convert("<a><b/></a>", BINXML_EXI) == BINXML_LIMIT && has(binxml_error_text(handle), "max-depth"));
    CHECK(binxml_set_limit(handle, BINXML_MAX_ATTRIBUTES, 1) == BINXML_OK);
    CHECK(convert("<a b='' c=''/>", BINXML_EXI) == BINXML_LIMIT && has(binxml_error_text(handle), "max-attributes"));
    for (binxml_limit limit = BINXML_MAX_DEPTH; limit <= BINXML_MAX_MODEL_MEMORY; limit++) {
        CHECK(binxml_set_limit(handle, limit, UINT64_MAX) == BINXML_OK);
    }
    for (binxml_format to = BINXML_XML; to <= BINXML_PACK; to++) {
        CHECK(convert("<a><b/></a>", to) == BINXML_OK);
        CHECK(binxml_convert_view(handle, to, BINXML_XML, view, size, &view, &size) == BINXML_OK);
    }
}

static void dictionaries_and_schemas(void) {
    size_t count = read_file("tests/frozen/dictionary-1.toml");
    CHECK(binxml_load_dictionary(handle, file, count) == BINXML_OK);
    CHECK(binxml_load_dictionary(handle, (const uint8_t *)"a =", 3) == BINXML_DICTIONARY);
    check_sample("tests/frozen/dictionary-1.xml", BINXML_WBXML, "tests/frozen/dictionary-1.wbxml");

    count = read_file("tests/frozen/schema-1.bxs");
    CHECK(binxml_load_schema(handle, file, count - 1) == BINXML_SCHEMA);
    CHECK(binxml_load_schema(handle, file, count) == BINXML_OK);
    count = read_file("samples/charger.xsd");
    CHECK(binxml_load_schema(handle, file, count) == BINXML_OK);
    CHECK(binxml_set_option(handle, "profile", "v2g") == BINXML_OK);
    binxml *original = handle;
    handle = binxml_clone(original);
    binxml_free(original);
    check_sample("samples/charger.xml", BINXML_EXI, "samples/charger.exi");
    CHECK(binxml_set_option(handle, "strict", "true") == BINXML_OK);
    CHECK(convert("<Report xmlns='urn:example:charger'/>", BINXML_EXI) == BINXML_INVALID);
}

static void bad_arguments(void) {
    const uint8_t *xml = (const uint8_t *)"<a/>";
    CHECK(binxml_convert_view(NULL, 0, BINXML_EXI, xml, 4, &view, &size) == BINXML_BAD_ARGUMENT);
    CHECK(binxml_convert_view(handle, 0, BINXML_EXI, NULL, 4, &view, &size) == BINXML_BAD_ARGUMENT);
    CHECK(binxml_convert_view(handle, 0, BINXML_EXI, xml, SIZE_MAX, &view, &size) == BINXML_BAD_ARGUMENT);
    CHECK(binxml_convert_view(handle, 0, BINXML_EXI, xml, 4, NULL, &size) == BINXML_BAD_ARGUMENT);
    CHECK(binxml_convert(handle, 0, BINXML_EXI, xml, 4, NULL, 9, &size) == BINXML_BAD_ARGUMENT);
    CHECK(binxml_convert(handle, 0, BINXML_EXI, xml, 4, file, 9, NULL) == BINXML_BAD_ARGUMENT);
    CHECK(binxml_convert_view(handle, BINXML_XML, BINXML_EXI, NULL, 0, &view, &size) == BINXML_TRUNCATED);
    CHECK(convert("<a/>", BINXML_DETECT) == BINXML_BAD_ARGUMENT && convert("<a/>", -7) == BINXML_BAD_ARGUMENT);
    CHECK(binxml_set_limit(handle, 99, 1) == BINXML_BAD_ARGUMENT);
    CHECK(binxml_set_option(handle, NULL, "") == BINXML_BAD_ARGUMENT);
    CHECK(binxml_clone(NULL) == NULL && binxml_error_offset(NULL) == -1 && !*binxml_warning_text(NULL));
    binxml_free(NULL);
}

int main(void) {
    void (*tests[])(void) = {
        any_two_formats, the_callers_buffer, errors_and_warnings, limits, dictionaries_and_schemas, bad_arguments,
    };
    for (size_t index = 0; index < sizeof tests / sizeof *tests; index++) {
        handle = binxml_new();
        tests[index]();
        binxml_free(handle);
    }
    printf("binxml %s: the C interface works\n", binxml_version());
    return 0;
}
