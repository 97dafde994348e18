#include "window/input.h"

/* docs/scenes/window.md and the help of moonpane-window list these too. */
static const struct {
    SDL_Keycode key;
    enum window_command command;
    bool repeats; /* while it is held */
} bindings[] = {
    {SDLK_RIGHT, WINDOW_NEXT, false},          {SDLK_n, WINDOW_NEXT, false},
    {SDLK_LEFT, WINDOW_PREVIOUS, false},       {SDLK_p, WINDOW_PREVIOUS, false},
    {SDLK_SPACE, WINDOW_PAUSE, false},         {SDLK_UP, WINDOW_HOUR_LATER, true},
    {SDLK_DOWN, WINDOW_HOUR_EARLIER, true},    {SDLK_PAGEUP, WINDOW_DAY_LATER, true},
    {SDLK_PAGEDOWN, WINDOW_DAY_EARLIER, true}, {SDLK_HOME, WINDOW_REAL_TIME, false},
    {SDLK_t, WINDOW_REAL_TIME, false},         {SDLK_q, WINDOW_QUIT, false},
};

void window_set_full_screen(SDL_Window *window, bool is_full)
{
    SDL_SetWindowFullscreen(window, is_full ? SDL_WINDOW_FULLSCREEN_DESKTOP : 0);
    SDL_ShowCursor(is_full ? SDL_DISABLE : SDL_ENABLE);
}

static void toggle_full_screen(SDL_Window *window)
{
    window_set_full_screen(window, !(SDL_GetWindowFlags(window) & SDL_WINDOW_FULLSCREEN));
}

static void on_key(SDL_Window *window, const SDL_KeyboardEvent *event,
                   struct window_control *control)
{
    SDL_Keycode key = event->keysym.sym;
    if (event->keysym.mod & (KMOD_ALT | KMOD_GUI)) /* those are the desktop's shortcuts */
        return;
    if (key == SDLK_ESCAPE)
        window_set_full_screen(window, false);
    if ((key == SDLK_f || key == SDLK_F11) && !event->repeat)
        toggle_full_screen(window);
    for (int i = 0; i < COUNT(bindings); i++)
        if (bindings[i].key == key && (bindings[i].repeats || !event->repeat))
            window_control_command(control, bindings[i].command);
}

void window_handle_input(SDL_Window *window, const SDL_Event *event, struct window_control *control)
{
    if (event->type == SDL_QUIT)
        window_control_command(control, WINDOW_QUIT);
    else if (event->type == SDL_KEYDOWN)
        on_key(window, &event->key, control);
    else if (event->type == SDL_MOUSEBUTTONDOWN && event->button.button == SDL_BUTTON_LEFT &&
             event->button.clicks == 2)
        toggle_full_screen(window);
}
