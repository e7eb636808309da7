using System.Collections.Immutable;
using Beamformer.Dsp;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Hardware.Configuration;

/// <summary>Builds the antennas of the configuration's <c>array</c>, with the files that it names.</summary>
internal sealed class ArrayLoader(ConfiguredFiles files, List<string> warnings)
{
    private const string EitherSource = "give either \"subdivisions\" or \"positionsFile\".";

    public AntennaArray Load(ArraySection section, FrequencyBand band, RfChain? rf, ImmutableArray<KeepOutZone> keepOut)
    {
        var layout = Layout(section);
        var (element, imported) = InvalidInputException.Within("element", () => Elements(section.Element, layout.Count));
        var coupling = section.CouplingFile is null ? null : files.Read(section.CouplingFile, "couplingFile", Touchstone.Read);
        warnings.AddRange(coupling?.Warnings ?? []);
        return new AntennaArray(layout)
        {
            Band = band,
            Rf = rf,
            KeepOut = keepOut,
            Element = element,
            Imported = imported,
            Coupling = coupling?.Parameters,
            CouplingModel = section.CouplingModel,
            Disabled = [.. section.Disabled],
            Mounting = section.Mounting,
        };
    }

    private static ArrayLayout Grid(ArraySection section)
    {
        if (section.Grid == GridKind.Equiangular)
        {
            Require.That(section.Subdivisions is null, "subdivisions", "the equiangular grid has \"rings\" in its place; remove it.");
            Require.That(section.Rings is not null, "rings", "the equiangular grid needs their number; add it, such as 20.");
            return ArrayLayout.Equiangular(section.Rings!.Value, section.RadiusM);
        }

        Require.That(section.Rings is null, "rings", "only the equiangular grid has them; set \"grid\": \"equiangular\", or remove it.");
        Require.That(section.Subdivisions is not null, "", EitherSource);
        return ArrayLayout.Geodesic(section.Subdivisions!.Value, section.RadiusM);
    }

    private ArrayLayout Layout(ArraySection section)
    {
        Require.Positive(section.RadiusM, "radiusM");
        var whole = section.PositionsFile is { } path ? Listed(section, path) : Grid(section).ToSpheroid(section.AxisRatio ?? 1);
        return section.MaxThetaDeg is { } maxThetaDeg ? whole.ToDome(maxThetaDeg) : whole;
    }

    private ArrayLayout Listed(ArraySection section, string path)
    {
        const string Conflict = "\"positionsFile\" places the elements itself; remove one of the two.";
        Require.That(section.Subdivisions is null, "", EitherSource);
        Require.That(section.Grid is null, "grid", Conflict);
        Require.That(section.Rings is null, "rings", Conflict);
        Require.That(section.AxisRatio is null, "axisRatio", Conflict);
        var layout = files.Read(path, "positionsFile", (stream, name) => PositionsFile.ReadLayout(stream, name, section.RadiusM));
        if (Math.Abs(Math.Log(layout.RadiusM / section.RadiusM)) > Math.Log(2))
        {
            warnings.Add(
                $"The positions reach {layout.RadiusM:G4} m from the origin, but radiusM is {section.RadiusM}. Check the file's unit."
            );
        }

        return layout;
    }

    private (ElementPattern Model, ImportedPatterns? Imported) Elements(ElementSection element, int count)
    {
        T? Only<T>(ElementModel model, T? value, string key, string? example)
        {
            Require.That(
                value is null || element.Model == model,
                key,
                $"only the {JsonFormat.NameOf(model)} model has one; change the model or remove it."
            );
            Require.That(
                value is not null || element.Model != model || example is null,
                key,
                $"the {JsonFormat.NameOf(model)} model needs one; add it, such as {example}."
            );
            return value;
        }

        var polarization = Only(ElementModel.Patch, element.Polarization, "polarization", "\"rhcp\"");
        var exponent = polarization is null ? Only(ElementModel.CosinePower, element.Exponent, "exponent", "1") : element.Exponent;
        var file = Only(ElementModel.File, element.File, "file", "\"patch.ffd\"");
        var template = Only(ElementModel.Embedded, element.Files, "files", "\"nec/element-{n}.out\"");
        var origin = Only(ElementModel.Embedded, element.Origin, "origin", null);
        Require.That(
            template?.Contains(ConfiguredFiles.NumberMark, StringComparison.Ordinal) ?? true,
            "files",
            $"put {ConfiguredFiles.NumberMark} where each element's number goes, counting from 0."
        );
        return (
            (polarization, exponent) switch
            {
                ({ } patch, { } power) => ElementPattern.Patch(patch, power),
                ({ } patch, null) => ElementPattern.Patch(patch),
                (null, { } power) => ElementPattern.CosinePower(power),
                _ => element.Model == ElementModel.Isotropic ? ElementPattern.Isotropic : ElementPattern.RaisedCosine,
            },
            file is not null ? ImportedPatterns.Shared(Pattern(file, "file", true))
            : template is null ? null
            : ImportedPatterns.Embedded(
                [.. Enumerable.Range(0, count).Select(n => Pattern(ConfiguredFiles.Numbered(template, n), "files", n == 0))],
                origin == PhaseOrigin.Element
            )
        );
    }

    /// <summary>A set of embedded patterns comes from one solver run, so the first one's warnings stand for all.</summary>
    private RadiationPattern Pattern(string path, string place, bool warns) => files.Read(path, place, (stream, name) =>
        {
            var file = PatternFile.Read(stream, name);
            warnings.AddRange(warns ? file.Warnings : []);
            return file.ToPattern();
        });
}
