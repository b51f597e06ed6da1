/* binxml: converts between XML, WBXML, Fast Infoset, EXI and pack. See docs/c.md.
 *
 * All state is in a `binxml`. One thread at a time may use it; binxml_clone makes one for another thread.
 * Strings are UTF-8 and end in NUL. Nothing that is passed in is kept, so it may be freed when the call returns.
 * A pointer with a size may be NULL if the size is 0. Any other NULL gives BINXML_BAD_ARGUMENT, or a neutral answer.
 */
#ifndef BINXML_H
#define BINXML_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct binxml binxml;

/* Later releases may add to these lists. The numbers never change. */
typedef int32_t binxml_status;
enum {
    BINXML_OK = 0,
    BINXML_MALFORMED = 1,     /* The input breaks a rule of its format. */
    BINXML_TRUNCATED = 2,     /* The input ends before the document does. */
    BINXML_CHARSET = 3,       /* The bytes are not text in their charset, or it is unknown. */
    BINXML_LIMIT = 4,         /* A limit was passed. */
    BINXML_INVALID_EVENT = 5, /* The output format cannot hold a value. */
    BINXML_LOSSY = 6,         /* Something would be lost, and the option "lossless" is set. */
    BINXML_DICTIONARY = 7,    /* A dictionary is faulty or unknown. */
    BINXML_SCHEMA = 8,        /* A schema is faulty, or is needed and was not given. */
    BINXML_INVALID = 9,       /* The document breaks its schema, in strict mode. */
    BINXML_OPTIONS = 10,      /* An option is unknown, or cannot be used with another. */
    BINXML_UNSUPPORTED = 11,  /* The format is not known, or was left out of this build. */
    BINXML_OUTPUT_FULL = 12,  /* The caller's buffer is too small. */
    BINXML_BAD_ARGUMENT = 13, /* A NULL, an unknown constant, or an output that overlaps the input. */
    BINXML_INTERNAL = 14      /* A fault in binxml. The handle can still be used. */
};

typedef int32_t binxml_format;
enum {
    BINXML_DETECT = 0, /* Only for the input: tell it from the first bytes. */
    BINXML_XML = 1,
    BINXML_WBXML = 2,
    BINXML_FAST_INFOSET = 3,
    BINXML_EXI = 4,
    BINXML_PACK = 5
};

/* docs/limits.md has their meanings and defaults. */
typedef int32_t binxml_limit;
enum {
    BINXML_MAX_DEPTH = 1,
    BINXML_MAX_NAME_LENGTH = 2,
    BINXML_MAX_VALUE_LENGTH = 3,
    BINXML_MAX_ATTRIBUTES = 4,
    BINXML_MAX_TABLE_SIZE = 5,
    BINXML_MAX_RETAINED = 6,
    BINXML_MAX_EXPANSION = 7,
    BINXML_MAX_BLOCK_SIZE = 8,
    BINXML_MAX_MODEL_MEMORY = 9
};

/* Such as "0.1.0". */
const char *binxml_version(void);

/* Keep a handle for the next message: it is then several times as fast. */
binxml *binxml_new(void);
/* A handle with the same settings. The dictionary and the schema are shared, not copied. */
binxml *binxml_clone(const binxml *handle);
void binxml_free(binxml *handle);

/* Converts one document into the caller's buffer, and sets *size to the size of the output.
 * With BINXML_OUTPUT_FULL that is the capacity needed, and with any other error 0.
 * After an error the content of the buffer means nothing. No NUL is added. */
binxml_status binxml_convert(binxml *handle, binxml_format from, binxml_format to,
                             const uint8_t *input, size_t input_size,
                             uint8_t *output, size_t capacity, size_t *size);

/* The same into memory that the handle owns. *output is good until this function next returns for the handle, so it
 * may be the input of that call. */
binxml_status binxml_convert_view(binxml *handle, binxml_format from, binxml_format to,
                                  const uint8_t *input, size_t input_size,
                                  const uint8_t **output, size_t *size);

/* The WBXML language or Fast Infoset vocabulary, from the text of a dictionary file.
 * For a built-in one, set the option "dict". */
binxml_status binxml_load_dictionary(binxml *handle, const uint8_t *toml, size_t size);

/* The schema for EXI: what `binxml schema compile` wrote, or an XSD that includes no other file. */
binxml_status binxml_load_schema(binxml *handle, const uint8_t *schema, size_t size);

binxml_status binxml_set_limit(binxml *handle, binxml_limit limit, uint64_t value);

/* `name` is a flag of the command without its dashes, such as "dict" or "alignment". A flag that takes no value there
 * takes "true" or "false" here. After an error the options are as they were. */
binxml_status binxml_set_option(binxml *handle, const char *name, const char *value);

/* These tell of the last call on the handle that returned a status. The texts are good until the next such call. */

/* The cause with its position, or "" after success. */
const char *binxml_error_text(const binxml *handle);
/* The bytes of the input before the fault, or -1 if it has no position. */
int64_t binxml_error_offset(const binxml *handle);
/* What a conversion had to leave out, such as a comment in WBXML, or "". */
const char *binxml_warning_text(const binxml *handle);

#ifdef __cplusplus
}
#endif

#endif
