/* The little of FLINT that locoh uses, behind an interface that is the same for 2.9 and 3.x. */

#include <stdint.h>

#include <gmp.h>

#include <flint/flint.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_mpoly_factor.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

/* Term i has the coefficient *coefficients[i], and `variables` exponents from exponents[i * variables]. */
typedef struct {
    size_t length;
    const mpz_srcptr *coefficients;
    const ulong *exponents;
} polynomial;

/* Receives one term of the result numbered `number`, whose multiplicity is `power`. */
typedef void (*term_sink)(void *state, size_t number, size_t power, mpz_srcptr coefficient,
                          const ulong *exponents);

static void import(fmpz_mpoly_t to, const polynomial *from, const fmpz_mpoly_ctx_t context) {
    size_t variables = (size_t)fmpz_mpoly_ctx_nvars(context);
    fmpz_t coefficient;
    fmpz_init(coefficient);
    fmpz_mpoly_init(to, context);
    for (size_t i = 0; i < from->length; i++) {
        fmpz_set_mpz(coefficient, from->coefficients[i]);
        fmpz_mpoly_push_term_fmpz_ui(to, coefficient, from->exponents + i * variables, context);
    }
    fmpz_mpoly_sort_terms(to, context);
    fmpz_clear(coefficient);
}

static void export(const fmpz_mpoly_t from, size_t number, size_t power, term_sink sink,
                   void *state, const fmpz_mpoly_ctx_t context) {
    ulong *exponents = flint_malloc(sizeof(ulong) * (size_t)fmpz_mpoly_ctx_nvars(context));
    mpz_t coefficient;
    mpz_init(coefficient);
    for (slong i = 0; i < fmpz_mpoly_length(from, context); i++) {
        fmpz_get_mpz(coefficient, from->coeffs + i);
        fmpz_mpoly_get_term_exp_ui(exponents, from, i, context);
        sink(state, number, power, coefficient, exponents);
    }
    mpz_clear(coefficient);
    flint_free(exponents);
}

/* Gives the irreducible factors of positive degree. Returns 0 on failure. */
int locoh_factor(size_t variables, const polynomial *input, term_sink sink, void *state) {
    fmpz_mpoly_ctx_t context;
    fmpz_mpoly_t a;
    fmpz_mpoly_factor_t factors;
    fmpz_mpoly_ctx_init(context, (slong)variables, ORD_LEX);
    fmpz_mpoly_factor_init(factors, context);
    import(a, input, context);
    int success = fmpz_mpoly_factor(factors, a, context);
    for (slong i = 0; success && i < factors->num; i++) {
        export(factors->poly + i, (size_t)i, fmpz_get_ui(factors->exp + i), sink, state, context);
    }
    fmpz_mpoly_clear(a, context);
    fmpz_mpoly_factor_clear(factors, context);
    fmpz_mpoly_ctx_clear(context);
    return success;
}

/* Gives the two polynomials divided by their gcd. Returns 0 on failure. */
int locoh_cancel(size_t variables, const polynomial input[2], term_sink sink, void *state) {
    fmpz_mpoly_ctx_t context;
    fmpz_mpoly_t a, b, gcd, a_rest, b_rest;
    fmpz_mpoly_ctx_init(context, (slong)variables, ORD_LEX);
    import(a, input, context);
    import(b, input + 1, context);
    fmpz_mpoly_init(gcd, context);
    fmpz_mpoly_init(a_rest, context);
    fmpz_mpoly_init(b_rest, context);
    int success = fmpz_mpoly_gcd_cofactors(gcd, a_rest, b_rest, a, b, context);
    if (success) {
        export(a_rest, 0, 1, sink, state, context);
        export(b_rest, 1, 1, sink, state, context);
    }
    fmpz_mpoly_clear(a, context);
    fmpz_mpoly_clear(b, context);
    fmpz_mpoly_clear(gcd, context);
    fmpz_mpoly_clear(a_rest, context);
    fmpz_mpoly_clear(b_rest, context);
    fmpz_mpoly_ctx_clear(context);
    return success;
}

/* Gives the resultant of the two polynomials in their first variable. Returns 0 on failure. */
int locoh_resultant(size_t variables, const polynomial input[2], term_sink sink, void *state) {
    fmpz_mpoly_ctx_t context;
    fmpz_mpoly_t a, b, resultant;
    fmpz_mpoly_ctx_init(context, (slong)variables, ORD_LEX);
    import(a, input, context);
    import(b, input + 1, context);
    fmpz_mpoly_init(resultant, context);
    int success = fmpz_mpoly_resultant(resultant, a, b, 0, context);
    if (success) {
        export(resultant, 0, 1, sink, state, context);
    }
    fmpz_mpoly_clear(a, context);
    fmpz_mpoly_clear(b, context);
    fmpz_mpoly_clear(resultant, context);
    fmpz_mpoly_ctx_clear(context);
    return success;
}

/* Writes the roots modulo the prime, and their multiplicities; each array has room for `length`.
   Returns their number. The polynomial must not be zero. */
size_t locoh_roots(uint32_t prime, const uint32_t *coefficients, size_t length, uint32_t *roots,
                   uint32_t *multiplicities) {
    nmod_poly_t a;
    nmod_poly_factor_t factors;
    nmod_poly_init(a, prime);
    nmod_poly_factor_init(factors);
    for (size_t i = 0; i < length; i++) {
        nmod_poly_set_coeff_ui(a, (slong)i, coefficients[i]);
    }
    nmod_poly_roots(factors, a, 1);
    size_t count = (size_t)factors->num;
    for (size_t i = 0; i < count; i++) {
        roots[i] = (uint32_t)((prime - nmod_poly_get_coeff_ui(factors->p + i, 0)) % prime);
        multiplicities[i] = (uint32_t)factors->exp[i];
    }
    nmod_poly_factor_clear(factors);
    nmod_poly_clear(a);
    return count;
}

/* Frees the calling thread's caches. */
void locoh_release_thread(void) { flint_cleanup(); }
