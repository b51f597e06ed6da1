/* Times libwbxml in-process: `driver encode|decode FILE [activesync]` prints the seconds that one conversion takes. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <wbxml/wbxml_conv.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int count, char **arguments) {
    static unsigned char input[1 << 20];
    FILE *file = count > 2 ? fopen(arguments[2], "rb") : NULL;
    if (!file) return 2;
    unsigned size = fread(input, 1, sizeof input - 1, file);
    int encodes = strcmp(arguments[1], "encode") == 0;

    WBXMLConvXML2WBXML *encoder;
    WBXMLConvWBXML2XML *decoder;
    if (wbxml_conv_xml2wbxml_create(&encoder) || wbxml_conv_wbxml2xml_create(&decoder)) return 1;
    wbxml_conv_wbxml2xml_set_gen_type(decoder, WBXML_GEN_XML_COMPACT);
    if (count > 3) {
        wbxml_conv_wbxml2xml_set_language(decoder, WBXML_LANG_ACTIVESYNC);
        wbxml_conv_xml2wbxml_disable_string_table(encoder);
        wbxml_conv_xml2wbxml_disable_public_id(encoder);
    }

    /* The first burst only warms up. */
    double each = 0;
    for (int burst = 0; burst < 2; burst++) {
        double start = now();
        long calls = 0;
        while (now() - start < 0.03) {
            for (int batch = 0; batch < 16; batch++, calls++) {
                unsigned char *output;
                unsigned length;
                if (encodes ? wbxml_conv_xml2wbxml_run(encoder, input, size, &output, &length)
                            : wbxml_conv_wbxml2xml_run(decoder, input, size, &output, &length))
                    return 1;
                free(output);
            }
        }
        each = (now() - start) / calls;
    }
    printf("%.12f\n", each);
    return 0;
}
