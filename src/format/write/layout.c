/* The method is our own. A vertex's column is its distance from the roots. Then each arrow in turn takes the
 * bend, and its label the side, that keep farthest from what is already there. Graphviz would give splines,
 * which nobody can edit. */
#include "format/write/layout.h"

#include "base/trigonometry.h"
#include <math.h>
#include <stdlib.h>

#define LEAST_COLUMN_GAP 2.6
#define ROW_GAP 2.6
#define RADIUS 0.5
#define LABEL_HEIGHT 0.4
#define LOOP_REACH 1.15
#define SAMPLES 12
/* How far along its chord TikZ puts the control points of a bent arrow. */
#define CONTROL_DISTANCE 0.3915

/* What it costs to touch a state, a label or a line, and to bend by one degree. */
#define STATE_COST 30.0
#define LABEL_COST 12.0
#define LINE_COST 1.0
#define BEND_COST 0.02

typedef struct {
    Point center;
    double half_width, half_height;
    double cost;
} Box;

typedef struct {
    Arena *arena;
    const Digraph *graph;
    Layout layout;
    VEC(Box) taken;
} Placing;

static void place_vertices(Placing *self, const U32Vec *roots, double column_gap) {
    uint32_t count = self->graph->count;
    uint32_t *columns = new_array(self->arena, uint32_t, count),
             *heights = new_array(self->arena, uint32_t, count);
    KeyTable order = {.arena = self->arena};
    vec_each (root, roots)
        key_intern(&order, *root);

    for (uint32_t i = 0, unreached = 0; i < count; i++) {
        while (i == order.keys.count)
            key_intern(&order, unreached++);
        uint32_t vertex = (uint32_t)order.keys.items[i];
        self->layout.points[vertex] =
            (Point){columns[vertex] * column_gap, -ROW_GAP * heights[columns[vertex]]++};
        each_arc (arc, self->graph, vertex) {
            size_t known = order.keys.count;
            if (key_intern(&order, self->graph->arcs[arc].to) == known)
                columns[self->graph->arcs[arc].to] = columns[vertex] + 1;
        }
    }

    for (uint32_t vertex = 0; vertex < count; vertex++) {
        self->layout.points[vertex].y += ROW_GAP * (heights[columns[vertex]] - 1) / 2;
        vec_push(self->arena, &self->taken, (Box){self->layout.points[vertex], RADIUS, RADIUS, STATE_COST});
    }
    vec_each (root, roots) {
        Point start = {self->layout.points[*root].x - 2 * RADIUS, self->layout.points[*root].y};
        vec_push(self->arena, &self->taken, (Box){start, RADIUS, LABEL_HEIGHT / 2, LABEL_COST});
    }
}

static Point toward(Point from, double radians, double distance) {
    return (Point){from.x + distance * cosine(radians), from.y + distance * sine(radians)};
}

static Point on_curve(const Point controls[4], double t) {
    double s = 1 - t, weights[] = {s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t};
    Point point = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(weights); i++) {
        point.x += weights[i] * controls[i].x;
        point.y += weights[i] * controls[i].y;
    }
    return point;
}

/* What an arrow covers: points along its line, and last its label. */
typedef struct {
    Box boxes[SAMPLES + 1];
} Footprint;

static Box label_beside(Point point, double radians, double width) {
    Point center = {point.x + cosine(radians) * (width + LABEL_HEIGHT) / 2,
                    point.y + sine(radians) * LABEL_HEIGHT};
    return (Box){center, width / 2, LABEL_HEIGHT / 2, LABEL_COST};
}

static Footprint shape_of(Point from, Point to, gboolean is_loop, Route route, double label_width) {
    double angle = route.angle * G_PI / 180, chord = direction_of(to.x - from.x, to.y - from.y);
    Point controls[4] = {toward(from, chord + angle, RADIUS), [3] = toward(to, chord + G_PI - angle, RADIUS)};
    double reach = CONTROL_DISTANCE * length_of(controls[3].x - controls[0].x, controls[3].y - controls[0].y);
    controls[1] = toward(controls[0], chord + angle, reach);
    controls[2] = toward(controls[3], chord + G_PI - angle, reach);

    Footprint shape;
    for (size_t i = 0; i < SAMPLES; i++) {
        double t = ((double)i + 1) / (SAMPLES + 1);
        Point point =
            is_loop ? toward(from, angle, RADIUS + t * (LOOP_REACH - RADIUS)) : on_curve(controls, t);
        double half = is_loop ? RADIUS / 2 : LABEL_HEIGHT / 4;
        shape.boxes[i] = (Box){point, half, half, LINE_COST};
    }

    double side = route.has_label_right ? -G_PI_2 : G_PI_2;
    shape.boxes[SAMPLES] = is_loop ? label_beside(toward(from, angle, LOOP_REACH), angle, label_width)
                                   : label_beside(on_curve(controls, 0.5), chord + side, label_width);
    return shape;
}

static gboolean is_at(const Box *box, Point point) {
    return box->cost == STATE_COST && box->center.x == point.x && box->center.y == point.y;
}

static double crowding(const Placing *self, const Footprint *shape, Point from, Point to) {
    double cost = 0;
    spend(SAMPLES * self->taken.count);
    vec_each (other, &self->taken)
        for (size_t i = 0; i <= SAMPLES && !is_at(other, from) && !is_at(other, to); i++) {
            const Box *own = &shape->boxes[i];
            if (fabs(own->center.x - other->center.x) < own->half_width + other->half_width &&
                fabs(own->center.y - other->center.y) < own->half_height + other->half_height)
                cost += MAX(own->cost, other->cost);
        }
    return cost;
}

static gboolean has_arc(const Digraph *graph, uint32_t from, uint32_t to) {
    each_arc (arc, graph, from)
        if (graph->arcs[arc].to == to)
            return TRUE;
    return FALSE;
}

/* Two opposite arrows both bend left. */
static void route_arc(Placing *self, uint32_t index, double label_width) {
    static const int bends[] = {0, 15, -15, 30, -30, 45, -45, 60, -60}, directions[] = {90, 270, 0, 180};
    Arc arc = self->graph->arcs[index];
    Point from = self->layout.points[arc.from], to = self->layout.points[arc.to];
    gboolean is_loop = arc.from == arc.to, has_opposite = !is_loop && has_arc(self->graph, arc.to, arc.from);

    double least = INFINITY;
    for (size_t i = 0; i < 2 * (is_loop ? G_N_ELEMENTS(directions) : G_N_ELEMENTS(bends)); i++) {
        Route route = {is_loop ? directions[i / 2] : bends[i / 2], i % 2};
        if (has_opposite && (route.angle <= 0 || route.has_label_right))
            continue;
        Footprint shape = shape_of(from, to, is_loop, route, label_width);
        gboolean has_label_inside = route.angle && (route.angle > 0) == route.has_label_right;
        double cost = crowding(self, &shape, from, to) +
                      (is_loop ? 0 : BEND_COST * abs(route.angle) + has_label_inside);
        if (cost < least) {
            least = cost;
            self->layout.routes[index] = route;
        }
    }

    Footprint shape = shape_of(from, to, is_loop, self->layout.routes[index], label_width);
    for (size_t i = 0; i <= SAMPLES; i++)
        vec_push(self->arena, &self->taken, shape.boxes[i]);
}

/* Arrows to the next column are routed first, as they have the least choice, and loops last. */
static int turn_of(const Placing *self, Arc arc, double column_gap) {
    if (arc.from == arc.to)
        return 2;
    return fabs(self->layout.points[arc.from].x - self->layout.points[arc.to].x) > 1.5 * column_gap;
}

Layout layout_of(Arena *arena, const Digraph *graph, const U32Vec *roots, const double *label_widths) {
    uint32_t arc_count = graph->first[graph->count];
    Placing self = {.arena = arena,
                    .graph = graph,
                    .layout = {new_array(arena, Point, graph->count), new_array(arena, Route, arc_count)}};
    double column_gap = LEAST_COLUMN_GAP;
    for (uint32_t i = 0; i < arc_count; i++)
        column_gap = MAX(column_gap, label_widths[i] + 3 * RADIUS);
    place_vertices(&self, roots, column_gap);

    for (int turn = 0; turn <= 2; turn++)
        for (uint32_t i = 0; i < arc_count; i++)
            if (turn_of(&self, graph->arcs[i], column_gap) == turn)
                route_arc(&self, i, label_widths[i]);
    return self.layout;
}
