//! Draws egui's triangles on the CPU as its GPU back ends do: bilinear textures, and premultiplied alpha blended in
//! gamma space. It needs no graphics driver, and so gives the same picture everywhere.

use egui::{
    ColorImage, Context, FullOutput, Pos2, Rect, TextureId,
    epaint::{ClippedPrimitive, Primitive, Vertex},
};
use tiny_skia::Pixmap;

/// Corners are snapped to this fraction of a pixel, so that the tests of edges are exact.
const SUBPIXELS: i64 = 256;

/// The last frame, at one pixel a point.
pub(super) fn draw(ctx: &Context, output: &FullOutput) -> Pixmap {
    let screen = ctx.content_rect();
    let mut picture = Pixmap::new(screen.width() as u32, screen.height() as u32).unwrap();
    picture.fill(tiny_skia::Color::BLACK);
    let primitives = ctx.tessellate(output.shapes.clone(), 1.0);
    let basemap = ctx.fonts_mut(|fonts| fonts.image());
    for ClippedPrimitive { clip_rect, primitive } in primitives {
        let Primitive::Mesh(mesh) = primitive else { panic!("only meshes can be drawn") };
        assert_eq!(mesh.texture_id, TextureId::default(), "only the font atlas can be drawn");
        for corners in mesh.triangles() {
            fill(&mut picture, clip_rect.intersect(screen), corners.map(|at| mesh.vertices[at as usize]), &basemap);
        }
    }
    picture
}

fn fill(picture: &mut Pixmap, clip: Rect, corners: [Vertex; 3], basemap: &ColorImage) {
    let points = corners.map(|corner| [corner.pos.x, corner.pos.y].map(|at| (at * SUBPIXELS as f32).round() as i64));
    let [a, b, c] = points;
    let area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    if area == 0 {
        return;
    }
    // For the edge opposite each corner: its start, its direction made clockwise, and the least weight that is inside.
    // By the top-left rule, a pixel on an edge that two triangles share belongs to one of them.
    let edges = [(b, c), (c, a), (a, b)].map(|(from, to)| {
        let (dx, dy) = ((to[0] - from[0]) * area.signum(), (to[1] - from[1]) * area.signum());
        (from, dx, dy, i64::from(!(dy < 0 || dy == 0 && dx > 0)))
    });
    let bounds = Rect::from_points(&corners.map(|corner| corner.pos)).expand(1.0).intersect(clip);
    let colours = corners.map(|corner| corner.color.to_array().map(f32::from));
    let is_textured = corners.iter().any(|corner| corner.uv != egui::epaint::WHITE_UV);
    let (width, bytes) = (i64::from(picture.width()), picture.data_mut());
    for y in bounds.top().round() as i64..bounds.bottom().round() as i64 {
        'pixels: for x in bounds.left().round() as i64..bounds.right().round() as i64 {
            let centre = (x * SUBPIXELS + SUBPIXELS / 2, y * SUBPIXELS + SUBPIXELS / 2);
            let mut weights = [0.0; 3];
            for (weight, &(from, dx, dy, least)) in weights.iter_mut().zip(&edges) {
                let side = dx * (centre.1 - from[1]) - dy * (centre.0 - from[0]);
                if side < least {
                    continue 'pixels;
                }
                *weight = side as f32 / area.abs() as f32;
            }
            let [of_a, of_b, of_c] = weights;
            let texel = if is_textured {
                sample(basemap, corners[0].uv * of_a + corners[1].uv.to_vec2() * of_b + corners[2].uv.to_vec2() * of_c)
            } else {
                [1.0; 4]
            };
            let source = |channel: usize| {
                (colours[0][channel] * of_a + colours[1][channel] * of_b + colours[2][channel] * of_c) * texel[channel]
            };
            let (kept, at) = (1.0 - source(3) / 255.0, 4 * (y * width + x) as usize);
            for channel in 0..3 {
                bytes[at + channel] = (source(channel) + f32::from(bytes[at + channel]) * kept + 0.5) as u8;
            }
        }
    }
}

/// Each channel from 0 to 1.
fn sample(basemap: &ColorImage, uv: Pos2) -> [f32; 4] {
    let (x, y) = (uv.x * basemap.width() as f32 - 0.5, uv.y * basemap.height() as f32 - 0.5);
    let mut sum = [0.0; 4];
    for (column, row) in [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0)] {
        let (column, row) = (x.floor() + column, y.floor() + row);
        let weight = (1.0 - (x - column).abs()) * (1.0 - (y - row).abs()) / 255.0;
        let texel = basemap[((column as usize).min(basemap.width() - 1), (row as usize).min(basemap.height() - 1))];
        for (sum, channel) in sum.iter_mut().zip(texel.to_array()) {
            *sum += f32::from(channel) * weight;
        }
    }
    sum
}
