#include "glsl/constant.h"

#include <stdlib.h>

#include "glsl/tokens.h"

enum { DEPTH_LIMIT = 32 };

struct constant {
    double numbers[CONSTANT_SIZE]; /* past the count, the last one again */
    int count;
    bool is_integer;
    int parts; /* of a list of arguments */
};

struct parser {
    struct tokens tokens;
    struct token next;
    bool is_exact;
};

static struct constant read_sum(struct parser *parser);

static struct constant scalar(double value, bool is_integer)
{
    return (struct constant){{value, value, value, value}, 1, is_integer, 1};
}

static struct token take(struct parser *parser)
{
    struct token token = parser->next;
    parser->next = tokens_next_code(&parser->tokens);
    return token;
}

static bool accept(struct parser *parser, const char *text)
{
    return token_is(parser->next, text) && take(parser).length;
}

static struct constant guess(struct parser *parser)
{
    parser->is_exact = false;
    return scalar(1, false);
}

static struct constant read_number(struct parser *parser)
{
    const char *start = parser->next.start;
    char *whole_end;
    char *end;
    double whole = (double)strtoull(start, &whole_end, 0);
    double real = strtod(start, &end);
    bool is_integer = whole_end == end;
    /* 1e-3 is three tokens. */
    while (parser->next.length && parser->next.start < end)
        take(parser);
    return scalar(is_integer ? whole : real, is_integer);
}

/* Reads as far as the closing bracket, and lays the arguments' numbers end to end. */
static struct constant read_arguments(struct parser *parser)
{
    struct constant all = {0};
    do {
        struct constant argument = read_sum(parser);
        for (int i = all.count; i < CONSTANT_SIZE; i++)
            all.numbers[i] = argument.numbers[i - all.count];
        all.count = MIN(all.count + argument.count, CONSTANT_SIZE);
        all.is_integer = argument.is_integer && (all.is_integer || !all.parts);
        all.parts++;
    } while (accept(parser, ","));
    parser->is_exact &= accept(parser, ")");
    return all;
}

static struct constant construct(struct token type, struct constant from)
{
    bool is_scalar = token_is_among(type, "float int bool");
    struct constant made = {.count = is_scalar ? 1 : type.start[type.length - 1] - '0',
                            .is_integer = *type.start == 'i'};
    for (int i = 0; i < CONSTANT_SIZE; i++) {
        double number = from.numbers[MIN(i, made.count - 1)];
        made.numbers[i] = made.is_integer ? trunc(number) : number;
    }
    return made;
}

/* Of single numbers. */
static struct constant call(struct parser *parser, struct token name, struct constant arguments)
{
    static const struct {
        const char *name;
        double (*of_one)(double);
        double (*of_two)(double, double);
    } functions[] = {{"floor", floor, NULL}, {"ceil", ceil, NULL}, {"round", round, NULL},
                     {"sqrt", sqrt, NULL},   {"abs", fabs, NULL},  {"min", NULL, fmin},
                     {"max", NULL, fmax},    {"pow", NULL, pow},   {"sin", sin, NULL},
                     {"cos", cos, NULL},     {"acos", acos, NULL}, {"radians", radians, NULL}};
    const double *x = arguments.numbers;
    for (int i = 0; i < COUNT(functions); i++)
        if (token_is(name, functions[i].name) && arguments.count == (functions[i].of_one ? 1 : 2) &&
            arguments.parts == arguments.count)
            return scalar(functions[i].of_one ? functions[i].of_one(x[0])
                                              : functions[i].of_two(x[0], x[1]),
                          arguments.is_integer);
    return guess(parser);
}

static struct constant read_operand(struct parser *parser)
{
    if (token_is_number(parser->next))
        return read_number(parser);
    if (token_is_among(parser->next, "true false"))
        return scalar(token_is(take(parser), "true"), true);
    struct token name = token_is_name(parser->next) ? take(parser) : (struct token){.start = ""};
    if (parser->next.depth > DEPTH_LIMIT || !accept(parser, "("))
        return guess(parser);
    struct constant inside = read_arguments(parser);
    if (token_is_among(name, "float int bool vec2 vec3 vec4 ivec2 ivec3 ivec4"))
        return construct(name, inside);
    return name.length ? call(parser, name, inside) : inside;
}

static struct constant combine(struct constant a, char operation, struct constant b)
{
    struct constant result = {.count = MAX(a.count, b.count),
                              .is_integer = a.is_integer && b.is_integer};
    for (int i = 0; i < CONSTANT_SIZE; i++) {
        double x = a.numbers[i];
        double y = operation == '-' ? -b.numbers[i] : b.numbers[i];
        double number = operation == '*' ? x * y : operation == '/' ? x / y : x + y;
        result.numbers[i] = result.is_integer ? trunc(number) : number;
    }
    return result;
}

static struct constant read_signed(struct parser *parser)
{
    bool is_negative = false;
    while (token_is_among(parser->next, "+ -"))
        is_negative ^= token_is(take(parser), "-");
    return combine(scalar(0, true), is_negative ? '-' : '+', read_operand(parser));
}

static struct constant read_chain(struct parser *parser, const char *operations,
                                  struct constant (*read_part)(struct parser *parser))
{
    struct constant result = read_part(parser);
    while (token_is_among(parser->next, operations)) {
        char operation = *take(parser).start;
        result = combine(result, operation, read_part(parser));
    }
    return result;
}

static struct constant read_product(struct parser *parser)
{
    return read_chain(parser, "* /", read_signed);
}

static struct constant read_sum(struct parser *parser)
{
    return read_chain(parser, "+ -", read_product);
}

bool constant_evaluate(const char *text, double result[CONSTANT_SIZE])
{
    struct parser parser = {.is_exact = true};
    tokens_start(&parser.tokens, text);
    take(&parser);
    struct constant constant = read_sum(&parser);
    for (int i = 0; i < CONSTANT_SIZE; i++) {
        parser.is_exact &= isfinite(constant.numbers[i]) != 0;
        result[i] = isfinite(constant.numbers[i]) ? constant.numbers[i] : 1;
    }
    return parser.is_exact && !parser.next.length;
}
