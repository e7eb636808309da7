using Beamformer.Dsp;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Hardware.Configuration;

/// <summary>Builds the antennas of the configuration's <c>array</c>, with the files that it names.</summary>
internal sealed class ArrayLoader(ConfiguredFiles files, List<string> warnings)
{
    public AntennaArray Load(ArraySection section, FrequencyBand band, RfChain? rf)
    {
        Require.Positive(section.RadiusM, "radiusM");
        Require.That(
            section.Subdivisions is null != section.PositionsFile is null,
            "",
            "give either \"subdivisions\" or \"positionsFile\"."
        );
        var layout = section.PositionsFile is { } path
            ? new AntennaArray(Positions(path, section.RadiusM))
            : new AntennaArray(section.Subdivisions!.Value, section.RadiusM);
        var (element, imported) = InvalidInputException.Within("element", () => Elements(section.Element, layout.Count));
        var coupling = section.CouplingFile is null ? null : files.Read(section.CouplingFile, "couplingFile", Touchstone.Read);
        warnings.AddRange(coupling?.Warnings ?? []);
        return new AntennaArray(layout)
        {
            Band = band,
            Rf = rf,
            Element = element,
            Imported = imported,
            Coupling = coupling?.Parameters,
            CouplingModel = section.CouplingModel,
            Disabled = [.. section.Disabled],
            Mounting = section.Mounting,
        };
    }

    private Vector3D[] Positions(string path, double radiusM)
    {
        var positions = files.Read(path, "positionsFile", (stream, name) => PositionsFile.Read(stream, name, radiusM));
        if (positions.Max(position => position.Length) is var farthestM && Math.Abs(Math.Log(farthestM / radiusM)) > Math.Log(2))
        {
            warnings.Add($"The positions reach {farthestM:G4} m from the origin, but radiusM is {radiusM}. Check the file's unit.");
        }

        return positions;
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

        var exponent = Only(ElementModel.CosinePower, element.Exponent, "exponent", "1");
        var file = Only(ElementModel.File, element.File, "file", "\"patch.ffd\"");
        var template = Only(ElementModel.Embedded, element.Files, "files", "\"nec/element-{n}.out\"");
        var origin = Only(ElementModel.Embedded, element.Origin, "origin", null);
        Require.That(
            template?.Contains(ConfiguredFiles.NumberMark, StringComparison.Ordinal) ?? true,
            "files",
            $"put {ConfiguredFiles.NumberMark} where each element's number goes, counting from 0."
        );
        return (
            element.Model == ElementModel.Isotropic ? ElementPattern.Isotropic
            : exponent is null ? ElementPattern.RaisedCosine
            : ElementPattern.CosinePower(exponent.Value),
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
