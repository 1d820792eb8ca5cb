/* The functions of libm that pictures need. It is loaded at first use: linking it would add a fifteenth to a
 * short run. Angles are in radians. */
#pragma once

double sine(double angle);
double cosine(double angle);

/* Of the vector (x, y). */
double direction_of(double x, double y);
double length_of(double x, double y);
