#include "base/trigonometry.h"

#include "base/shared_library.h"
#include <glib.h>

typedef struct {
    double (*sin)(double);
    double (*cos)(double);
    double (*atan2)(double, double);
    double (*hypot)(double, double);
} Libm;

/* Each thread has its own copy, so none waits for a lock. */
static const Libm *libm(void) {
    static const char *const files[] = {"libm.so.6", "libm.so", "libm.dylib", NULL};
    static _Thread_local Libm self;
    const LibraryFunction functions[] = {
        {"sin", &self.sin},
        {"cos", &self.cos},
        {"atan2", &self.atan2},
        {"hypot", &self.hypot},
    };
    if (!self.hypot)
        shared_library_load(files, "laying out a picture", functions, G_N_ELEMENTS(functions));
    return &self;
}

double sine(double angle) {
    return libm()->sin(angle);
}

double cosine(double angle) {
    return libm()->cos(angle);
}

double direction_of(double x, double y) {
    return libm()->atan2(y, x);
}

double length_of(double x, double y) {
    return libm()->hypot(x, y);
}
