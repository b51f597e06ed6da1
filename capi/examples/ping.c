/* Turns an ActiveSync request into WBXML in a buffer of its own, and shows it as XML again. */
#include <stdio.h>
#include <string.h>

#include "binxml.h"

int main(void) {
    const char *request = "<Ping xmlns='Ping'><HeartbeatInterval>480</HeartbeatInterval></Ping>";
    uint8_t wbxml[64];
    const uint8_t *xml;
    size_t wbxml_size, xml_size;

    binxml *handle = binxml_new();
    int has_failed = binxml_set_option(handle, "dict", "activesync")
        || binxml_set_limit(handle, BINXML_MAX_DEPTH, 32)
        || binxml_convert(handle, BINXML_XML, BINXML_WBXML, (const uint8_t *)request, strlen(request),
                          wbxml, sizeof wbxml, &wbxml_size)
        || binxml_convert_view(handle, BINXML_DETECT, BINXML_XML, wbxml, wbxml_size, &xml, &xml_size);
    if (has_failed) {
        fprintf(stderr, "%s\n", binxml_error_text(handle));
    } else {
        printf("%zu bytes of WBXML:\n%.*s", wbxml_size, (int)xml_size, (const char *)xml);
    }
    binxml_free(handle);
    return has_failed;
}
