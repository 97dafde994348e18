// What lies under the sky. HAS_RIDGES is for the built-in landscapes, and HAS_PICTURE for the
// owner's. The opening has neither, but it keeps the camera of the landscape that is to come.
#if !defined(OPENING) && (defined(LANDSCAPE_LAKE) || defined(LANDSCAPE_HILLS))
#define HAS_RIDGES
#define HAS_LAND
#elif !defined(OPENING) && !defined(LANDSCAPE_NONE)
#define HAS_PICTURE
#define HAS_LAND
#endif
#if defined(HAS_LAND) && defined(LANDSCAPE_LAKE)
#define HAS_WATER
#endif

// The tangent of an altitude that no ridge reaches.
#ifdef HAS_WATER
const float HIGHEST_RIDGE = 0.088;
#else
const float HIGHEST_RIDGE = 0.056;
#endif
