// lattice-coefficients, from precise-ilt
// gbar_{a,alpha}(t|omega) of eq:gtalpha_bar, with rho_{a,alpha}(omega) = a sum_t gbar C(t)
// Each number is the exact one, rounded to nearest in binary64.
// sha256 of the same table as CSV with 20 digits: 86e6798b5b74481653991f230e4e118d41c2bbe78e42ac7a3616ea45c4d01dd9
#ifndef LATTICE_COEFFICIENTS_H
#define LATTICE_COEFFICIENTS_H

#include <math.h>

#define LATTICE_COEFFICIENTS_ROWS 8

static const double lattice_coefficients_t[8] = {
    0x1p+0,
    0x1p+0,
    0x1p+1,
    0x1p+1,
    0x1.8p+1,
    0x1.8p+1,
    0x1p+2,
    0x1p+2,
};

static const double lattice_coefficients_omega[8] = {
    0x1p-1,
    0x1.5555555555555p-1,
    0x1p-1,
    0x1.5555555555555p-1,
    0x1p-1,
    0x1.5555555555555p-1,
    0x1p-1,
    0x1.5555555555555p-1,
};

static const double lattice_coefficients_alpha[8] = {
    0x1.a36e2eb1c432dp-14,
    0x1.a36e2eb1c432dp-14,
    0x1.a36e2eb1c432dp-14,
    0x1.a36e2eb1c432dp-14,
    0x1.a36e2eb1c432dp-14,
    0x1.a36e2eb1c432dp-14,
    0x1.a36e2eb1c432dp-14,
    0x1.a36e2eb1c432dp-14,
};

static const double lattice_coefficients_value[8] = {
    -0x1.07ad80f95bd96p+1,
    -0x1.a9ec08c492b82p+1,
    0x1.10eeb831ca95p+1,
    0x1.16e6af2ade60dp+4,
    0x1.2afd862021c9cp+4,
    0x1.ce050b3ce8d76p+1,
    0x1.6b2b3da9c86b5p+2,
    -0x1.9ef17f545bdb5p+3,
};

#endif
