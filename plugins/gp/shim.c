/* What recurra.gp installs: the call into the library, and the readers that would be slow in GP. */
#include <ctype.h>
#include <pari/pari.h>
#include <recurra.h>
#include <stdlib.h>
#include <string.h>

#include "../held_signals.h"

static GEN read_string(const char **json) {
    GEN string;
    char *out;
    const char *in = *json + 1, *end = in;
    while (*end != '"') end += *end == '\\' ? 2 : 1;
    string = strntoGENstr(in, end - in);
    for (out = GSTR(string); in < end; in++) *out++ = *in == '\\' ? *++in : *in;
    *out = 0;
    *json = end + 1;
    return string;
}

/* Reads the library's compact JSON: a list becomes a vector, an object a Map, and null -1. */
static GEN read_value(const char **json) {
    const char *start = *json;
    if (*start == '"') return read_string(json);
    if (*start == '[' || *start == '{') {
        long count = 0, room = 8;
        GEN items = cgetg(room + 1, t_VEC);
        for (++*json; **json != ']' && **json != '}'; *json += **json == ',' || **json == ':') {
            if (count == room) items = vec_lengthen(items, room *= 2);
            gel(items, ++count) = read_value(json);
        }
        ++*json;
        setlg(items, count + 1);
        if (*start == '[') return items;
        GEN map = mkmap();
        for (long i = 1; i < count; i += 2) mapput(map, gel(items, i), gel(items, i + 1));
        return map;
    }
    *json += strcspn(start, ",]}");
    if (*start == 't' || *start == 'f' || *start == 'n') return *start == 't' ? gen_1 : *start == 'f' ? gen_0 : gen_m1;
    return gp_read_str(GSTR(strntoGENstr(start, *json - start)));
}

/* Copies the response to PARI's stack, which may overflow, then frees it and lets signals through. */
static GEN take(char *response, const sigset_t *before) {
    GEN volatile copy = NULL;
    pari_CATCH(CATCH_ALL) {}
    pari_TRY { copy = strtoGENstr(response); }
    pari_ENDCATCH;
    recurra_string_free(response);
    release_signals(before);
    if (!copy) pari_err(e_STACK);
    return copy;
}

/* Runs a JSON request. An interrupt is GP's to handle; if the user then carries on, the request starts again. */
GEN recurra_gp_run(const char *request) {
    pari_sp top = avma;
    const char *json;
    int status;
    do {
        sigset_t before;
        char *response;
        RecurraControl *control = recurra_control_new();
        hold_signals(&before);
        recurra_control_set_threads(control, pari_mt_nbthreads);
        recurra_control_cancel_when(control, signal_is_waiting, &before);
        status = recurra_run_with(request, control, &response);
        recurra_control_free(control);
        json = GSTR(take(response, &before));
    } while (status == RECURRA_CANCELLED);
    if (status != RECURRA_OK) pari_err(e_MISC, "recurra: %s: %s", recurra_last_error_kind(), recurra_last_error());
    return gerepilecopy(top, read_value(&json));
}

/* Splits an answer's polynomial in x1, ..., xn into pairs [text of the coefficient, exponents]. */
GEN recurra_gp_terms(const char *text, long n) {
    pari_sp top = avma;
    GEN terms = vectrunc_init(strlen(text) / 4 + 2);
    while (*text) {
        const char *start = text;
        GEN exponents = zero_zv(n);
        text += strspn(text, " +-");
        const char *unsigned_part = text;
        for (long depth = 0; *text && (depth || (*text != 'x' && *text != ' ')); text++)
            depth += (*text == '(') - (*text == ')');
        bool open_ended = text == unsigned_part || text[-1] == '*';
        GEN coefficient = gconcat(strntoGENstr(start, text - start), strtoGENstr(open_ended ? "1" : ""));
        while (*text == 'x') {
            char *end;
            long variable = strtol(text + 1, &end, 10);
            if (variable < 1 || variable > n) pari_err(e_MISC, "recurra: unknown variable x%ld", variable);
            exponents[variable] = *end == '^' ? strtol(end + 1, &end, 10) : 1;
            text = end + (*end == '*');
        }
        vectrunc_append(terms, mkvec2(coefficient, exponents));
    }
    return gerepilecopy(top, terms);
}

static const char *after_name(const char *text) {
    if (isalpha((unsigned char)*text))
        while (isalnum((unsigned char)*text) || *text == '_') text++;
    return text;
}

/* The whole numbers in "(n+1,k)" or "(2,-1)". */
static GEN read_arguments(const char **text) {
    GEN numbers = cgetg(1, t_VECSMALL);
    while (**text == '(' || **text == ',') {
        char *end;
        numbers = vecsmall_append(numbers, strtol(after_name(*text + 1), &end, 10));
        *text = end;
    }
    *text += **text == ')';
    return numbers;
}

/* Splits a combination of functions into triples [text of the coefficient, function, shifts or indices]. The function
   is the number in its name, 1 if that has none, and 0 in a free term. */
GEN recurra_gp_summands(const char *text) {
    pari_sp top = avma;
    GEN summands = vectrunc_init(strlen(text) / 4 + 2);
    while (*text) {
        const char *start = text;
        GEN before = strtoGENstr(""), arguments = cgetg(1, t_VECSMALL);
        long function = 0;
        text += strspn(text, " +-");
        for (long depth = 0; *text && (depth || *text != ' ');) {
            const char *end = after_name(text);
            if (end == text) {
                depth += (*text == '(') - (*text == ')');
                end++;
            } else if (*end == '(') {
                function = end == text + 1 ? 1 : strtol(text + 1, NULL, 10);
                before = gconcat(strntoGENstr(start, text - start), strtoGENstr("1"));
                arguments = read_arguments(&end);
                start = end;
            }
            text = end;
        }
        vectrunc_append(summands,
                        mkvec3(gconcat(before, strntoGENstr(start, text - start)), stoi(function), arguments));
    }
    return gerepilecopy(top, summands);
}
