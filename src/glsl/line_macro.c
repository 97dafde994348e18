#include "glsl/line_macro.h"

#include <string.h>

#include "glsl/edit.h"

static bool is_in_a_directive(const struct buffer *text)
{
    if (!strstr(text->data, "__LINE__"))
        return false;
    struct tokens tokens;
    tokens_start(&tokens, text->data);
    for (struct token token; (token = tokens_next(&tokens)).length;)
        if (token.in_directive && token_is(token, "__LINE__"))
            return true;
    return false;
}

/* Has read a macro's name. Reads its arguments, if it has any, and returns the call's last token.
 */
static struct token end_of_call(struct tokens *tokens, struct token name)
{
    struct token token;
    int depth = 0;
    if (tokens->rest[strspn(tokens->rest, " \t\n")] != '(')
        return name;
    do {
        token = tokens_next(tokens);
        depth += token.in_directive ? 0 : token_is(token, "(") - token_is(token, ")");
    } while (token.length && depth);
    return token;
}

void line_macro_apply(struct buffer *text)
{
    if (!is_in_a_directive(text))
        return;
    struct edit edit;
    edit_start(&edit, text);
    int defined = 0;
    for (struct token token; (token = tokens_next(&edit.tokens)).length;) {
        if (token.in_directive && !token_is(token, "#")) {
            if (token_is(token, "__LINE__"))
                edit_replace(&edit, token, "MP_LINE");
            continue;
        }
        /* Mesa allows no directive among a macro's arguments. A browser counts a call as being on
         * the line where it ends. */
        bool is_macro = !token.in_directive && tokens_may_be_macro(&edit.tokens, token);
        int line = is_macro ? end_of_call(&edit.tokens, token).line : token.line;
        if (line == defined)
            continue;
        defined = line;
        edit_replace(&edit, (struct token){.start = token.start}, "");
        buffer_printf(&edit.out, "\n#undef MP_LINE\n#define MP_LINE %d\n#line %d\n", line,
                      token.line);
    }
    edit_end(&edit, text);
}
