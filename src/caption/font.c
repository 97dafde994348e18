#include "caption/font.h"

#include <fontconfig/fontconfig.h>
#include <string.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "base/names.h"

static const char install_one[] = "install one with 'sudo apt install fonts-dejavu-core'";

struct font {
    FT_Library library;
    FcConfig *config;
    FcFontSet *candidates; /* the best first */
    FT_Face *faces;        /* one for each, opened when it is first needed */
};

static bool has_name(const FcPattern *pattern, const char *property, const char *name)
{
    FcChar8 *own;
    for (int i = 0; FcPatternGetString(pattern, property, i, &own) == FcResultMatch; i++)
        if (name_equal((const char *)own, name))
            return true;
    return false;
}

/* Emoji come as coloured pictures of fixed sizes, which a caption cannot draw. */
static void add_candidate(struct font *font, FcPattern *pattern)
{
    FcBool has_outlines = FcFalse;
    FcBool has_colour = FcFalse;
    FcPatternGetBool(pattern, FC_OUTLINE, 0, &has_outlines);
    FcPatternGetBool(pattern, FC_COLOR, 0, &has_colour);
    if (has_outlines && !has_colour) {
        FcPatternReference(pattern);
        FcFontSetAdd(font->candidates, pattern);
    }
}

static bool add_file(struct font *font, const char *path, struct error *error)
{
    struct stat status;
    bool is_file = *path == '/' && stat(path, &status) == 0 && S_ISREG(status.st_mode);
    FcPattern *pattern =
        is_file ? FcFreeTypeQuery((const FcChar8 *)path, 0, NULL, &(int){0}) : NULL;
    if (pattern) {
        add_candidate(font, pattern);
        FcPatternDestroy(pattern);
    }
    return font->candidates->nfont ||
           fail(error,
                "cannot read %s as a TrueType or OpenType font; give its whole path, and keep it "
                "out of /home, which the service cannot see",
                path);
}

/* fontconfig takes only a family's name, and people give the style with it. */
static void add_by_full_name(struct font *font, const char *name)
{
    const FcFontSet *all = FcConfigGetFonts(font->config, FcSetSystem);
    for (int i = 0; all && !font->candidates->nfont && i < all->nfont; i++)
        if (has_name(all->fonts[i], FC_FULLNAME, name) ||
            has_name(all->fonts[i], FC_POSTSCRIPT_NAME, name))
            add_candidate(font, all->fonts[i]);
}

/* fontconfig always offers something. Returns whether its first is the family that was asked for.
 */
static bool add_nearest(struct font *font, const char *name)
{
    static const char *const generic[] = {DEFAULT_FONT, "sans", "sans serif",
                                          "serif",      "mono", "monospace"};
    AUTO_FREE char *family = xasprintf("%.*s", (int)strcspn(name, ":"), name);
    FcPattern *wanted = FcNameParse((const FcChar8 *)name + strlen(family));
    if (!wanted)
        return false;
    FcPatternAddString(wanted, FC_FAMILY, (const FcChar8 *)family);
    FcConfigSubstitute(font->config, wanted, FcMatchPattern);
    FcDefaultSubstitute(wanted);
    FcFontSet *sorted = FcFontSort(font->config, wanted, FcTrue, NULL, &(FcResult){0});
    for (int i = 0; sorted && i < sorted->nfont; i++)
        add_candidate(font, sorted->fonts[i]);
    bool is_found =
        sorted && sorted->nfont &&
        (names_index(TABLE(generic), family) >= 0 || has_name(sorted->fonts[0], FC_FAMILY, family));
    if (sorted)
        FcFontSetDestroy(sorted);
    FcPatternDestroy(wanted);
    return is_found;
}

static FT_Face face_at(struct font *font, int index)
{
    const FcPattern *pattern = font->candidates->fonts[index];
    FcChar8 *path;
    int number = 0;
    FcPatternGetInteger(pattern, FC_INDEX, 0, &number);
    if (!font->faces[index] && FcPatternGetString(pattern, FC_FILE, 0, &path) == FcResultMatch &&
        FT_New_Face(font->library, (const char *)path, number, &font->faces[index]) != 0)
        font->faces[index] = NULL;
    return font->faces[index];
}

bool font_name_is_path(const char *name)
{
    return strchr(name, '/') || strcasestr(name, ".ttf") || strcasestr(name, ".otf");
}

static bool find(struct font *font, const char *name, struct error *error)
{
    bool is_path = font_name_is_path(name);
    if (is_path && !add_file(font, name, error))
        return false;
    add_by_full_name(font, name);
    bool is_found = font->candidates->nfont;
    is_found |= add_nearest(font, is_path ? DEFAULT_FONT : name);
    if (!font->candidates->nfont)
        return fail(error, "this machine has no font; %s", install_one);
    if (!is_found)
        return fail(error,
                    "there is no font called '%.80s'; use sans, serif, monospace or an installed "
                    "font ('fc-list : family' lists them)",
                    name);
    font->faces = xcalloc(font->candidates->nfont, sizeof(FT_Face));
    return face_at(font, 0) || fail(error, "the font '%.80s' is damaged; %s", name, install_one);
}

struct font *font_open(const char *name, struct error *error)
{
    struct font *font = xcalloc(1, sizeof *font);
    font->config = FcInitLoadConfigAndFonts();
    font->candidates = FcFontSetCreate();
    if (!font->config || !font->candidates || FT_Init_FreeType(&font->library) != 0)
        error_set(error, "cannot look for fonts; run 'sudo apt install --reinstall fontconfig'");
    else if (find(font, name, error))
        return font;
    font_close(font);
    return NULL;
}

void font_close(struct font *font)
{
    if (!font)
        return;
    FT_Done_FreeType(font->library); /* and its faces */
    if (font->candidates)
        FcFontSetDestroy(font->candidates);
    if (font->config)
        FcConfigDestroy(font->config);
    free(font->faces);
    free(font);
}

FT_Face font_main_face(struct font *font)
{
    return font->faces[0];
}

FT_Face font_face_for(struct font *font, uint32_t character)
{
    for (int i = 0; i < font->candidates->nfont; i++) {
        FcCharSet *has;
        if (FcPatternGetCharSet(font->candidates->fonts[i], FC_CHARSET, 0, &has) == FcResultMatch &&
            FcCharSetHasChar(has, character) && face_at(font, i))
            return font->faces[i];
    }
    return NULL;
}
