//! The `antenna` block.

use super::field::{Field, Fields};
use super::keys::{ANTENNA, FLAT_BOOM, SIZES};
use super::quantity::{BODY_LENGTH, BODY_RADIUS, DENSITY, MODULUS};
use super::value::Draft;
use crate::antenna::{
    Antenna, Body, Boom, Geometry, Kind, Material, Mount, Shape, Structure, field,
};
use crate::error::Result;
use crate::impedance::Model;
use crate::problem::{Design, Slot};
use crate::receiver::Receiver;
use crate::units::{Dimension, show};
use crate::wording::{quoted, suggestion};

fn body(field: &Field) -> Result<Option<Body>> {
    if !field.is_mapping() {
        return match field.text() {
            Ok(text) if text.eq_ignore_ascii_case("none") => Ok(None),
            _ => Err(field.fault("write `{radius: 0.15 m, length: 2.5 m}`, or `none`")),
        };
    }
    let keys = field.keys(&["radius", "length"])?;
    let radius = keys.require("radius", "0.15 m")?.quantity(BODY_RADIUS)?;
    Ok(Some(Body { radius, length: keys.require("length", "2.5 m")?.quantity(BODY_LENGTH)? }))
}

fn material(field: &Field) -> Result<Material> {
    if field.is_mapping() {
        let keys = field.keys(&["density", "modulus"])?;
        let density = keys.require("density", "2700 kg/m3")?.quantity(DENSITY)?;
        let modulus = keys.require("modulus", "69 GPa")?.quantity(MODULUS)?;
        return Ok(Material { name: "custom", density, modulus });
    }
    let written = field.text()?;
    let plain = written.trim().to_lowercase().replace([' ', '_'], "-");
    let name = match plain.as_str() {
        "aluminum" => "aluminium",
        "becu" | "cube" | "copper-beryllium" => "beryllium-copper",
        "carbon-fiber" | "cfrp" => "carbon-fibre",
        "fiberglass" | "glass-fibre" | "glass-fiber" | "gfrp" | "g10" | "g-10" => "fibreglass",
        "stainless" => "stainless-steel",
        name => name,
    };
    Material::KNOWN.into_iter().find(|material| material.name == name).ok_or_else(|| {
        let fix = suggestion(name, Material::KNOWN.map(|material| material.name));
        field.fault(format!("{} is not a known material, and others are given as `{{density: …, modulus: …}}`; {fix}", quoted(written)))
    })
}

/// Refuses a key that this antenna would ignore.
fn check_keys_apply(keys: &Fields, geometry: &Geometry) -> Result<()> {
    let idle = |names: &[&str], why: &str| keys.forbid(names, &format!("{why}; remove this key"));
    if geometry.boom.is_none() {
        idle(&FLAT_BOOM, "only spheres have booms, unless a dipole has `boom: {length: …}`")?;
    }
    if !geometry.has_gap() && keys.get("boom").is_none() {
        idle(&["gap"], "spheres have no feed gap, unless they have `boom: {grounded: true}`")?;
    }
    if geometry.mount == Mount::Nose {
        idle(&["cant", "position"], "a whip on the nose lies on the axis")?;
    }
    if geometry.body.is_none() {
        idle(&["position"], "there is no body")?;
    }
    Ok(())
}

/// The keys of `boom`, if they suit an antenna of this `kind`.
fn boom_keys<'a>(field: &Field<'a>, kind: Kind) -> Result<Fields<'a>> {
    if kind.has_ribs() {
        return Err(field.fault(
            "a whip's ribs stand on the body; remove this key, or use a dipole or spheres",
        ));
    }
    let keys = field.keys(&["length", "radius", "wall", "material", "grounded"])?;
    match kind.shape() {
        Shape::Wire => _ = keys.require("length", "2 m")?,
        Shape::Sphere => keys.forbid(&["length"], "the antenna's `length` runs from the skin to a sphere's centre, and sets the boom's; remove this key")?,
    }
    Ok(keys)
}

/// Refuses a `field` that gives a `wall` thicker than the largest `radius`.
fn check_wall(field: Option<&Field>, wall: Slot, radius: Slot, draft: &Draft) -> Result<()> {
    match field.filter(|_| draft.design.get(wall) > draft.most(radius)) {
        Some(field) => Err(field.fault(format!(
            "the wall is thicker than the {} {}; make it thinner",
            radius.show(draft.most(radius)),
            radius.label()
        ))),
        None => Ok(()),
    }
}

fn check_sizes(keys: &Fields, draft: &Draft) -> Result<()> {
    let geometry = &draft.design.antenna.geometry;
    let free_shape =
        draft.variables.iter().map(|variable| variable.slot).find(|slot| slot.is_shape());
    if let Some((slot, measured)) = free_shape.zip(keys.any(&["capacitance", "effective_height"])) {
        return Err(measured.fault(format!(
            "a measured value holds for one geometry, but `{}` is free; fix it, or remove this key",
            slot.label()
        )));
    }
    if !geometry.kind.has_ribs() && draft.most(Slot::Cant) != geometry.cant {
        keys.forbid(&["cant"], "only a whip's ribs can be canted; remove this key")?;
    }
    match field::check(geometry) {
        Err(clash) if free_shape.is_none() || clash.is_layout() => {
            Err(keys.owner.fault(clash.to_string()))
        }
        _ => Ok(()),
    }
}

/// Notes the defaults that stand in for keys which shape the result.
fn note_defaults(keys: &Fields, boom: Option<&Fields>, models: &[Model], draft: &mut Draft) {
    let antenna @ Antenna { geometry, structure, .. } = &draft.design.antenna;
    let metres = |length: f64| show(length, Dimension::Length);
    // The layout sets h in dense plasma, whatever was measured on the ground.
    let is_computed = antenna.is_computed()
        || models.iter().any(|model| model.description().has_height_and_noise);
    let is_given = |path: &str| {
        let in_boom = path.strip_prefix("boom.").zip(boom).and_then(|(key, boom)| boom.get(key));
        in_boom.or(keys.get(&path.replace('.', "_"))).is_some()
    };
    let mut taken = Vec::new();
    let mut assume = |key: &str, phrase: String| {
        taken.extend((!is_given(key)).then(|| format!("{phrase} (`{key}`)")));
    };
    if let Some(Body { length, radius }) = geometry.body.filter(|_| is_computed) {
        assume("body", format!("a body {} long and {} in radius", metres(length), metres(radius)));
        if geometry.mount == Mount::Side {
            assume("position", format!("roots {} behind the nose", metres(geometry.position)));
        }
    }
    if is_computed && geometry.has_gap() {
        assume("gap", format!("a feed gap of {}", metres(geometry.gap)));
    }
    assume("material", structure.material.name.to_owned());
    let shells = structure.wall.map(|wall| format!("shells {} thick", metres(wall)));
    assume("wall", shells.unwrap_or("solid rods".to_owned()));
    if let Some(boom) = geometry.boom {
        assume("boom.radius", format!("booms {} in radius", metres(boom.radius)));
        assume("boom.wall", format!("boom walls {} thick", metres(structure.boom_wall)));
    }
    if !taken.is_empty() {
        draft.assumptions.push(format!("The antenna takes these defaults: {}.", taken.join(", ")));
    }
    let material = structure.boom_material;
    let is_metal = material != Material::FIBREGLASS && Material::KNOWN.contains(&material);
    let is_insulating = geometry.boom.is_some_and(|boom| !boom.is_grounded);
    if is_insulating && (is_metal || !is_given("boom.grounded")) {
        let weight =
            if is_metal { format!(", but weighed as {}", material.name) } else { String::new() };
        draft.assumptions.push(format!("The booms are taken as insulators{weight}; if they are joined to the body, give `boom: {{grounded: true}}`."));
    }
}

/// A draft that holds the antenna.
pub(super) fn read(top: &Fields, models: &[Model]) -> Result<Draft> {
    let field = top.require("antenna", "{kind: whip, elements: 4, length: 1 m, radius: 2 mm}")?;
    let keys = field.keys(&[&ANTENNA[..], &FLAT_BOOM, &SIZES.map(Slot::key)].concat())?;
    let kind = keys
        .read("kind", |field| field.one_of(&Kind::ALL.map(|kind| (kind.name(), kind))))?
        .unwrap_or(Kind::Whip);
    keys.require("length", "1 m")?;
    keys.require("radius", if kind.shape() == Shape::Sphere { "40 mm" } else { "2 mm" })?;

    let mut geometry = Geometry::new(kind, 1, 0.0, 0.0);
    geometry.mount = keys
        .read("mount", |field| field.one_of(&[("side", Mount::Side), ("nose", Mount::Nose)]))?
        .unwrap_or(geometry.mount);
    geometry.body = keys.read("body", body)?.unwrap_or(geometry.body);
    let boom = keys.read("boom", |field| boom_keys(field, kind))?;
    let in_boom = |key| boom.as_ref().and_then(|boom| boom.get(key));
    let is_grounded = in_boom("grounded").map_or(Ok(false), Field::yes_or_no)?;
    geometry.boom =
        boom.as_ref().map(|_| Boom { is_grounded, ..Boom::default() }).or(geometry.boom);
    check_keys_apply(&keys, &geometry)?;
    let mut structure = Structure::default_for(kind);
    structure.material = keys.read("material", material)?.unwrap_or(structure.material);
    structure.boom_material = in_boom("material").map_or(Ok(structure.material), material)?;
    let antenna = Antenna { geometry, structure, capacitance: None, effective_height: None };
    let mut draft = Draft::new(Design::new(antenna, Receiver::new(Vec::new())));

    if kind.has_ribs() {
        draft.read_given(&keys, &[Slot::Elements])?;
    } else if let Some(field) = keys.get("elements").filter(|field| field.count(1, 2).is_err()) {
        let kind = kind.name();
        return Err(field.fault(format!("`kind: {kind}` always has two arms; remove this key")));
    }
    let boom_radius = if is_grounded { Slot::GroundedBoomRadius } else { Slot::BoomRadius };
    draft.read_given(&keys, &SIZES)?;
    draft.read_given(&keys, &[boom_radius, Slot::BoomWall])?;
    let sizes = [("length", Slot::BoomLength), ("radius", boom_radius), ("wall", Slot::BoomWall)];
    for (key, slot) in sizes {
        if let Some(field) = in_boom(key) {
            keys.forbid(&[slot.key()], &format!("`boom` gives its `{key}` too; keep one"))?;
            draft.read(field, slot)?;
        }
    }
    check_wall(keys.get("wall"), Slot::Wall, Slot::Radius, &draft)?;
    check_wall(in_boom("wall").or(keys.get("boom_wall")), Slot::BoomWall, boom_radius, &draft)?;
    check_sizes(&keys, &draft)?;
    note_defaults(&keys, boom.as_ref(), models, &mut draft);
    Ok(draft)
}
