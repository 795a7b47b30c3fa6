#include "plan/files.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { WARNINGS_LIMIT = 1 << 16 };

void warnings_add(struct buffer *warnings, const char *line) {
    if (warnings && warnings->size <= WARNINGS_LIMIT && !strstr(buffer_string(warnings), line))
        buffer_printf(warnings, "%s\n", line);
}

void request_warn(const struct request *request, const char *format, ...) {
    char cause[512];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    struct error line;
    error_set_at(&line, (struct place){request->name, 0}, "%s", cause);
    warnings_add(request->warnings, line.message);
}
