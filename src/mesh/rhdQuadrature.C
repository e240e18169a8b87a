// SPDX-License-Identifier: GPL-3.0-or-later

#include "mesh/rhdQuadrature.H"

#include "mathematicalConstants.H"

#include <map>

namespace Foam::rhdQuadrature
{
namespace
{

using surfaceRule = std::vector<rhdSurfacePoint>;

//- Root i of the Legendre polynomial of degree n, by Newton's method
node gaussNode(label n, label i)
{
    using real = long double;
    real x = std::cos(constant::mathematical::pi * (i + 0.75) / (n + 0.5));
    real slope = 1;
    for (label iteration = 0; iteration < 8; ++iteration)
    {
        real previous = 1;
        real value = x;
        for (label k = 2; k <= n; ++k)
        {
            const real next =
                ((2 * k - 1) * x * value - (k - 1) * previous) / k;
            previous = value;
            value = next;
        }
        slope = n * (x * value - previous) / (x * x - 1);
        x -= value / slope;
    }
    return {scalar((1 - x) / 2), scalar(1 / ((1 - x * x) * slope * slope))};
}

void quadrilateral(const point& a, const point& b, const point& c,
                   const point& d, label degree, label parts, surfaceRule& rule)
{
    const vector u = b - a;
    const vector v = d - a;
    const vector twist = (c - d) - u;

    // Unless it is a parallelogram, the Jacobian adds a degree
    const bool affine = degree > 1 && magSqr(twist) < 1e-12 * mag(u ^ v);
    const auto& nodes = line(affine ? degree : degree + 1, parts);
    for (const node& s : nodes)
    {
        for (const node& t : nodes)
        {
            const vector S = (u + t.x * twist) ^ (v + s.x * twist);
            rule.push_back({a + (s.x * u + t.x * v + s.x * t.x * twist),
                            s.weight * t.weight * S});
        }
    }
}

void triangle(const point& a, const point& b, const point& c, label degree,
              label parts, surfaceRule& rule)
{
    if (degree > 4 || parts > 1)
    {
        quadrilateral(a, b, c, c, degree, parts, rule);
        return;
    }
    const vector u = b - a;
    const vector v = c - a;
    const auto orbit = [&](scalar s, scalar weight)
    {
        const vector S = 0.5 * weight * (u ^ v);
        rule.push_back({a + s * (u + v), S});
        rule.push_back({a + ((1 - 2 * s) * u + s * v), S});
        rule.push_back({a + (s * u + (1 - 2 * s) * v), S});
    };
    if (degree <= 2)
    {
        orbit(1.0 / 6, 1.0 / 3);
        return;
    }

    // The symmetric six-point rule of degree 4
    const scalar root10 = std::sqrt(10.0);
    const scalar x = std::sqrt(38 - 44 * std::sqrt(0.4));
    const scalar w = std::sqrt(213125 - 53320 * root10);
    orbit((8 - root10 + x) / 18, (620 + w) / 3720);
    orbit((8 - root10 - x) / 18, (620 - w) / 3720);
}

bool strictlyConvex(const std::vector<point>& p)
{
    const size_t n = p.size();
    vector normal(Zero);
    for (size_t i = 2; i < n; ++i)
    {
        normal += (p[i - 1] - p[0]) ^ (p[i] - p[0]);
    }
    for (size_t i = 0; i < n; ++i)
    {
        const vector in = p[i] - p[(i + n - 1) % n];
        const vector out = p[(i + 1) % n] - p[i];
        if (((in ^ out) & normal) <= 1e-4 * mag(in) * mag(out) * mag(normal))
        {
            return false;
        }
    }
    return true;
}

} // namespace

const std::vector<node>& line(label degree, label parts)
{
    static std::map<std::pair<label, label>, std::vector<node>> rules;
    const label n = degree / 2 + 1;
    std::vector<node>& rule = rules[{n, parts}];
    for (auto i = label(rule.size()); i < n * parts; ++i)
    {
        const node g = gaussNode(n, i % n);
        const label part = i / n;
        rule.push_back({(part + g.x) / parts, g.weight / parts});
    }
    return rule;
}

void polygon(const std::vector<point>& p, label degree, label parts,
             surfaceRule& rule)
{
    const size_t n = p.size();
    if (n == 3 || strictlyConvex(p))
    {
        size_t i = 1;
        for (; i + 2 < n; i += 2)
        {
            quadrilateral(p[0], p[i], p[i + 1], p[i + 2], degree, parts, rule);
        }
        if (i + 1 < n)
        {
            triangle(p[0], p[i], p[i + 1], degree, parts, rule);
        }
        return;
    }
    vector shift(Zero);
    for (const point& vertex : p)
    {
        shift += (vertex - p[0]) / scalar(n);
    }
    for (size_t i = 0; i < n; ++i)
    {
        triangle(p[0] + shift, p[i], p[(i + 1) % n], degree, parts, rule);
    }
}

void box(const boundBox& box, label degree, label parts,
         std::vector<rhdVolumePoint>& rule)
{
    const auto& nodes = line(degree, parts);
    for (const node& x : nodes)
    {
        for (const node& y : nodes)
        {
            for (const node& z : nodes)
            {
                rule.push_back(
                    {box.min()
                         + cmptMultiply(box.span(), vector(x.x, y.x, z.x)),
                     x.weight * y.weight * z.weight * box.volume()});
            }
        }
    }
}

} // namespace Foam::rhdQuadrature
