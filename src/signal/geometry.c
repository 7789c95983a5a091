#include "signal/geometry.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
  double x, y;
} Point;

PlbSpread plb_geometry_spread(const double *x, const double *y, gsize count) {
  double xx = 0;
  double yy = 0;
  double xy = 0;
  for (gsize i = 0; i < count; i++) {
    xx += x[i] * x[i];
    yy += y[i] * y[i];
    xy += x[i] * y[i];
  }
  double middle = (xx + yy) / 2;
  double radius = hypot((xx - yy) / 2, xy);
  return (PlbSpread){.major = (middle + radius) / (count - 1.0),
                     .minor = MAX(0, middle - radius) / (count - 1.0),
                     .angle_rad = atan2(2 * xy, xx - yy) / 2};
}

static int compare_points(const void *a, const void *b) {
  const Point *p = a;
  const Point *q = b;
  return p->x != q->x ? (p->x > q->x) - (p->x < q->x) : (p->y > q->y) - (p->y < q->y);
}

static double turn(Point origin, Point a, Point b) {
  return (a.x - origin.x) * (b.y - origin.y) - (a.y - origin.y) * (b.x - origin.x);
}

static double squared_distance(Point a, Point b) {
  return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

/* Andrew's monotone chain. Sorts `points`; `hull` has room for twice as many. */
static gsize convex_hull(Point *points, gsize count, Point *hull) {
  qsort(points, count, sizeof *points, compare_points);
  gsize size = 0;
  for (int half = 0; half < 2; half++) {
    gsize base = size;
    for (gsize i = 0; i < count; i++) {
      Point next = points[half ? count - 1 - i : i];
      while (size >= base + 2 && turn(hull[size - 2], hull[size - 1], next) <= 0)
        size--;
      hull[size++] = next;
    }
    size--;
  }
  return size;
}

static Point farthest_from(Point from, const double *x, const double *y, gsize count) {
  Point farthest = from;
  double most = 0;
  for (gsize i = 0; i < count; i++) {
    double distance = squared_distance(from, (Point){x[i], y[i]});
    if (distance > most) {
      most = distance;
      farthest = (Point){x[i], y[i]};
    }
  }
  return farthest;
}

double plb_geometry_diameter(const double *x, const double *y, gsize count) {
  if (count < 2)
    return 0;
  /* Two far points give a lower bound. A longer pair needs points at least `bound − reach` from
   * their middle, which rules out most of a sway path before the sort. */
  Point a = farthest_from((Point){x[0], y[0]}, x, y, count);
  Point b = farthest_from(a, x, y, count);
  Point middle = {(a.x + b.x) / 2, (a.y + b.y) / 2};
  double most = squared_distance(a, b);
  double reach = sqrt(squared_distance(middle, farthest_from(middle, x, y, count)));
  double inner = MAX(0, sqrt(most) - reach);

  g_autofree Point *points = g_new(Point, count);
  gsize kept = 0;
  for (gsize i = 0; i < count; i++)
    if (squared_distance(middle, (Point){x[i], y[i]}) >= inner * inner)
      points[kept++] = (Point){x[i], y[i]};
  if (kept < 2)
    return sqrt(most);

  g_autofree Point *hull = g_new(Point, 2 * kept);
  gsize size = convex_hull(points, kept, hull);
  for (gsize i = 0; i < size; i++)
    for (gsize j = i + 1; j < size; j++)
      most = fmax(most, squared_distance(hull[i], hull[j]));
  return sqrt(most);
}

void plb_geometry_turn_to_main_axis(double *x, double *y, gsize count) {
  double angle_rad = plb_geometry_spread(x, y, count).angle_rad;
  double cosine = cos(angle_rad);
  double sine = sin(angle_rad);
  for (gsize i = 0; i < count; i++) {
    double before = x[i];
    x[i] = cosine * before + sine * y[i];
    y[i] = cosine * y[i] - sine * before;
  }
}

/* To the segment from the origin to `end`. */
static double squared_distance_to_segment(Point point, Point end) {
  double length = end.x * end.x + end.y * end.y;
  double share = length > 0 ? CLAMP((point.x * end.x + point.y * end.y) / length, 0, 1) : 0;
  return squared_distance(point, (Point){share * end.x, share * end.y});
}

gsize plb_geometry_thin(double *x, double *y, gsize count, double x_step, double y_step) {
  /* This bounds the work for each point. */
  enum { MOST_DROPPED = 16 };
  Point dropped[MOST_DROPPED];
  gsize n_dropped = 0;
  gsize kept = MIN(count, 1);
  for (gsize i = 1; i < count; i++) {
    gboolean is_needed = i + 1 == count || n_dropped == MOST_DROPPED;
    if (!is_needed) {
      Point from = {x[kept - 1], y[kept - 1]};
      Point next = {(x[i + 1] - from.x) / x_step, (y[i + 1] - from.y) / y_step};
      dropped[n_dropped++] = (Point){(x[i] - from.x) / x_step, (y[i] - from.y) / y_step};
      is_needed = !isfinite(next.x + next.y);
      for (gsize k = 0; k < n_dropped && !is_needed; k++)
        is_needed = !(squared_distance_to_segment(dropped[k], next) <= 1);
    }
    if (is_needed) {
      x[kept] = x[i];
      y[kept++] = y[i];
      n_dropped = 0;
    }
  }
  return kept;
}
