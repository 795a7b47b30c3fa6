#include "plan/files.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { WARNINGS_LIMIT = 1 << 16 };

void request_warn(const struct request *request, const char *format, ...) {
    if (!request->warnings || request->warnings->size > WARNINGS_LIMIT)
        return;
    char cause[512];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    struct error line;
    error_set_at(&line, (struct place){request->name, 0}, "%s", cause);
    if (!strstr(buffer_string(request->warnings), line.message))
        buffer_printf(request->warnings, "%s\n", line.message);
}
