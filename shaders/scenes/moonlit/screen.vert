#include "lib/sky/screen.vert"

void main()
{
    screen_setup(0.3);
}
