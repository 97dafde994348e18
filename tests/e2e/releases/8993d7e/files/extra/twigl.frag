o.rgb = hsv(t / 6., 1., r.x / 8.);
