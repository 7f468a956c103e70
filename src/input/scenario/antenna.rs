//! The `antenna` block.

use super::place::Place;
use super::quantity::{BODY_LENGTH, BODY_RADIUS, DENSITY, MODULUS};
use super::value::Draft;
use crate::antenna::{
    Antenna, Body, Boom, Geometry, Kind, Material, Mount, Shape, Structure, field,
};
use crate::error::Result;
use crate::impedance::Model;
use crate::problem::{Design, Slot};
use crate::receiver::Receiver;
use crate::run::keys::{self, Block, DesignValue, TextOr, boom_radius_slot};
use crate::units::{Dimension, show};
use crate::wording::{quoted, suggestion};

fn body(place: &Place, stated: &TextOr<keys::Body>) -> Result<Option<Body>> {
    match stated {
        TextOr::Text(text) if text.eq_ignore_ascii_case("none") => Ok(None),
        TextOr::Text(_) => Err(place.fault("write `{radius: 0.15 m, length: 2.5 m}`, or `none`")),
        TextOr::Keys(keys) => Ok(Some(Body {
            radius: place.required("radius", &keys.radius, BODY_RADIUS, "0.15 m")?,
            length: place.required("length", &keys.length, BODY_LENGTH, "2.5 m")?,
        })),
    }
}

fn material(place: &Place, stated: &TextOr<keys::Material>) -> Result<Material> {
    let written = match stated {
        TextOr::Text(name) => name,
        TextOr::Keys(keys) => {
            let density = place.required("density", &keys.density, DENSITY, "2700 kg/m3")?;
            let modulus = place.required("modulus", &keys.modulus, MODULUS, "69 GPa")?;
            return Ok(Material { name: "custom", density, modulus });
        }
    };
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
        place.fault(format!("{} is not a known material, and others are given as `{{density: …, modulus: …}}`; {fix}", quoted(written)))
    })
}

/// Refuses a key that this antenna would ignore.
fn check_keys_apply(place: &Place, keys: &keys::Antenna, geometry: &Geometry) -> Result<()> {
    let idle = |key, value, why: &str| place.forbid(key, value, &format!("{why}; remove this key"));
    if geometry.boom.is_none() {
        let why = "only spheres have booms, unless a dipole has `boom: {length: …}`";
        idle("boom_radius", &keys.boom_radius, why)?;
        idle("boom_wall", &keys.boom_wall, why)?;
    }
    if !geometry.has_gap() && keys.boom.is_none() {
        idle(
            "gap",
            &keys.gap,
            "spheres have no feed gap, unless they have `boom: {grounded: true}`",
        )?;
    }
    if geometry.mount == Mount::Nose {
        idle("cant", &keys.cant, "a whip on the nose lies on the axis")?;
        idle("position", &keys.position, "a whip on the nose lies on the axis")?;
    }
    if geometry.body.is_none() {
        idle("position", &keys.position, "there is no body")?;
    }
    Ok(())
}

/// Refuses a `boom` that does not suit an antenna of this `kind`, or that repeats one of its keys.
fn check_boom(place: &Place, keys: &keys::Antenna, boom: &keys::Boom, kind: Kind) -> Result<()> {
    let own = place.key("boom");
    if kind.has_ribs() {
        return Err(own.fault(
            "a whip's ribs stand on the body; remove this key, or use a dipole or spheres",
        ));
    }
    match kind.shape() {
        Shape::Wire if boom.length.is_none() => return Err(own.missing("length", "2 m")),
        Shape::Wire => {}
        Shape::Sphere => own.forbid("length", &boom.length, "the antenna's `length` runs from the skin to a sphere's centre, and sets the boom's; remove this key")?,
    }
    if boom.radius.is_some() {
        place.forbid(
            "boom_radius",
            &keys.boom_radius,
            "`boom` gives its `radius` too; keep one",
        )?;
    }
    if boom.wall.is_some() {
        place.forbid("boom_wall", &keys.boom_wall, "`boom` gives its `wall` too; keep one")?;
    }
    Ok(())
}

/// Refuses a wall that is stated, and is thicker than the largest radius of its tube.
fn check_walls(
    place: &Place,
    keys: &keys::Antenna,
    boom: &keys::Boom,
    draft: &Draft,
) -> Result<()> {
    let boom_radius = boom_radius_slot(&draft.design.antenna.geometry);
    for (place, stated, wall, radius) in [
        (place.key("wall"), &keys.wall, Slot::Wall, Slot::Radius),
        (place.key("boom").key("wall"), &boom.wall, Slot::BoomWall, boom_radius),
        (place.key("boom_wall"), &keys.boom_wall, Slot::BoomWall, boom_radius),
    ] {
        if stated.is_some() && draft.design.get(wall) > draft.most(radius) {
            return Err(place.fault(format!(
                "the wall is thicker than the {} {}; make it thinner",
                radius.show(draft.most(radius)),
                radius.label()
            )));
        }
    }
    Ok(())
}

fn check_sizes(place: &Place, keys: &keys::Antenna, draft: &Draft) -> Result<()> {
    let geometry = &draft.design.antenna.geometry;
    let free_shape =
        draft.variables.iter().map(|variable| variable.slot).find(|slot| slot.is_shape());
    if let Some(slot) = free_shape {
        let fault = format!(
            "a measured value holds for one geometry, but `{}` is free; fix it, or remove this key",
            slot.label()
        );
        place.forbid("capacitance", &keys.capacitance, &fault)?;
        place.forbid("effective_height", &keys.effective_height, &fault)?;
    }
    if !geometry.kind.has_ribs() && draft.most(Slot::Cant) != geometry.cant {
        place.forbid("cant", &keys.cant, "only a whip's ribs can be canted; remove this key")?;
    }
    match field::check(geometry) {
        Err(clash) if free_shape.is_none() || clash.is_layout() => {
            let is_stated = keys.boom.as_ref().is_some_and(|boom| boom.grounded.is_some());
            let fault = place.fault(clash.to_string());
            if geometry.grounded_boom().is_some() && !is_stated {
                return Err(fault.adding(
                    "a boom of metal or carbon is grounded, unless it has `grounded: false`",
                ));
            }
            Err(fault)
        }
        _ => Ok(()),
    }
}

/// Notes the defaults that stand in for keys which shape the result.
fn note_defaults(keys: &keys::Antenna, boom: &keys::Boom, models: &[Model], draft: &mut Draft) {
    let antenna @ Antenna { geometry, structure, .. } = &draft.design.antenna;
    let metres = |length: f64| show(length, Dimension::Length);
    // The layout sets h in dense plasma, whatever was measured on the ground.
    let is_computed = antenna.is_computed()
        || models.iter().any(|model| model.description().has_height_and_noise);
    let mut taken = Vec::new();
    let mut assume = |key: &str, is_given: bool, phrase: String| {
        if !is_given {
            taken.push(format!("{phrase} (`{key}`)"));
        }
    };
    if let Some(Body { length, radius }) = geometry.body.filter(|_| is_computed) {
        let body = format!("a body {} long and {} in radius", metres(length), metres(radius));
        assume("body", keys.body.is_some(), body);
        if geometry.mount == Mount::Side {
            let roots = format!("roots {} behind the nose", metres(geometry.position));
            assume("position", keys.position.is_some(), roots);
        }
    }
    if is_computed && geometry.has_gap() {
        assume("gap", keys.gap.is_some(), format!("a feed gap of {}", metres(geometry.gap)));
    }
    assume("material", keys.material.is_some(), structure.material.name.to_owned());
    let shells = structure.wall.map(|wall| format!("shells {} thick", metres(wall)));
    assume("wall", keys.wall.is_some(), shells.unwrap_or("solid rods".to_owned()));
    if let Some(Boom { radius, .. }) = geometry.boom {
        let booms = format!("booms {} in radius", metres(radius));
        assume("boom.radius", boom.radius.is_some() || keys.boom_radius.is_some(), booms);
        assume(
            "boom.material",
            boom.material.is_some(),
            format!("booms of {}", structure.boom_material.name),
        );
        let walls = format!("boom walls {} thick", metres(structure.boom_wall));
        assume("boom.wall", boom.wall.is_some() || keys.boom_wall.is_some(), walls);
    }
    if !taken.is_empty() {
        draft.assumptions.push(format!("The antenna takes these defaults: {}.", taken.join(", ")));
    }
    match geometry.boom.filter(|_| boom.grounded.is_none()) {
        Some(Boom { is_grounded: true, .. }) => draft.assumptions.push(format!(
            "The booms are of {}, so they are taken as joined to the body; if they are insulated from it, give `boom: {{grounded: false}}`.",
            structure.boom_material.name
        )),
        Some(_) => draft.assumptions.push("The booms are taken as insulators; if they are joined to the body, give `boom: {grounded: true}`.".to_owned()),
        None => {}
    }
    if geometry.grounded_boom().is_some() && boom.material.is_none() {
        draft.warnings.push("The booms are grounded, but are weighed and bent as fibreglass, which does not conduct. Give their `material`.".to_owned());
    }
}

/// A draft that holds the antenna.
pub(super) fn read(place: &Place, keys: &keys::Antenna, models: &[Model]) -> Result<Draft> {
    let kinds = Kind::ALL.map(|kind| (kind.name(), kind));
    let kind = place
        .read("kind", &keys.kind, |place, name| place.one_of(name, &kinds))?
        .unwrap_or(Kind::Whip);
    if keys.length.is_none() {
        return Err(place.missing("length", "1 m"));
    }
    if keys.radius.is_none() {
        return Err(
            place.missing("radius", if kind.shape() == Shape::Sphere { "40 mm" } else { "2 mm" })
        );
    }

    let mut geometry = Geometry::new(kind, 1, 0.0, 0.0);
    let mounts = [("side", Mount::Side), ("nose", Mount::Nose)];
    let mount = place.read("mount", &keys.mount, |place, name| place.one_of(name, &mounts))?;
    geometry.mount = mount.unwrap_or(geometry.mount);
    geometry.body = place.read("body", &keys.body, body)?.unwrap_or(geometry.body);
    let mut structure = Structure::default_for(kind);
    structure.material =
        place.read("material", &keys.material, material)?.unwrap_or(structure.material);
    let (boom_place, boom) = (place.key("boom"), keys.boom.clone().unwrap_or_default());
    structure.boom_material =
        boom_place.read("material", &boom.material, material)?.unwrap_or(structure.boom_material);
    if keys.boom.is_some() {
        check_boom(place, keys, &boom, kind)?;
        let is_grounded = boom_place
            .yes_or_no("grounded", &boom.grounded)?
            .unwrap_or(structure.boom_material.is_conductor());
        geometry.boom = Some(Boom { is_grounded, ..Boom::default() });
    }
    check_keys_apply(place, keys, &geometry)?;
    let antenna = Antenna { geometry, structure, capacitance: None, effective_height: None };
    let mut draft = Draft::new(Design::new(antenna, Receiver::new(Vec::new())));

    let boom_radius = boom_radius_slot(&geometry);
    let mut values = keys.values(boom_radius);
    if !kind.has_ribs() {
        // A pair may state its one element on each side, or its two arms.
        if !matches!(&keys.elements, Some(DesignValue::Plain(count)) if place.count(count, 1, 2).is_ok())
        {
            let fault = format!("`kind: {}` always has two arms; remove this key", kind.name());
            place.forbid("elements", &keys.elements, &fault)?;
        }
        values.retain(|(slot, ..)| *slot != Slot::Elements);
    }
    draft.read_block(values, place)?;
    draft.read_block(boom.values(boom_radius), &boom_place)?;
    check_walls(place, keys, &boom, &draft)?;
    check_sizes(place, keys, &draft)?;
    note_defaults(keys, &boom, models, &mut draft);
    Ok(draft)
}
