using System.CommandLine;
using Beamformer.Dsp;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Cli;

/// <summary>The flags with which <c>init</c> writes a simulated array of any built-in shape.</summary>
internal sealed class ShapeOptions
{
    private const double DefaultRadiusM = 0.15;
    private const int DefaultSubdivisions = 3;
    private const double BandRatio = 0.75;

    private readonly Option<string> _radius = Verb.Text("--radius", "M", $"The radius in metres. By default {DefaultRadiusM}.");
    private readonly Option<string> _subdivisions = Verb.Text(
        "--subdivisions",
        "V",
        $"A geodesic grid of 10v² + 2 elements. By default {DefaultSubdivisions}."
    );
    private readonly Option<string> _rings = Verb.Text("--rings", "N", "An equiangular grid instead, of n rings of 2n elements.");
    private readonly Option<string> _maxTheta = Verb.Text("--max-theta", "DEG", "A dome, without the elements beyond this θ.");
    private readonly Option<string> _axisRatio = Verb.Text("--axis-ratio", "R", "A spheroid, whose polar radius is this times --radius.");
    private readonly Option<string> _patch = Verb.Text("--patch", "POL", "Patch elements: rhcp, lhcp, x or y.");

    public Option<string>[] All => [_radius, _subdivisions, _rings, _maxTheta, _axisRatio, _patch];

    public Option? FirstGiven(ParseResult parsed) => All.FirstOrDefault(option => parsed.GetValue(option) is not null);

    /// <summary>The configuration's text. Its band ends where the elements are λ/2 apart.</summary>
    public string Configuration(ParseResult parsed)
    {
        List<string> keys = [];
        var layout = Grid(parsed, keys);
        if (Verb.Number(parsed, _axisRatio) is { } axisRatio)
        {
            layout = Blaming(_axisRatio, () => layout.ToSpheroid(axisRatio));
            keys.Add(Key("axisRatio", axisRatio));
        }

        if (Verb.Number(parsed, _maxTheta) is { } maxThetaDeg)
        {
            layout = Blaming(_maxTheta, () => layout.ToDome(maxThetaDeg));
            keys.Add(Key("maxThetaDeg", maxThetaDeg));
        }

        keys.Add(
            Verb.Named<PatchPolarization>(parsed, _patch) is { } polarization
                ? $$"""
                "element": { "model": "patch", "polarization": "{{JsonFormat.NameOf(polarization)}}" }
                """
                : """
                "element": { "model": "raisedCosine" }
                """
        );
        var maxHz = RoundedDown(Units.SpeedOfLightMPerS / (2 * layout.GridSpacingM!.Value));
        return $$"""
            // A simulated array of {{layout.Count}} elements. docs/configuration.md explains every key.
            {
              "$schema": "{{Templates.SchemaFileName}}",
              "version": 1,
              // Commands outside the band are refused. Above it, the elements are over λ/2 apart.
              "band": { {{Key("minHz", RoundedDown(BandRatio * maxHz))}}, {{Key("maxHz", maxHz)}} },
              "array": {
                {{string.Join(",\n    ", keys)}}
              }
            }

            """;
    }

    private static string Key(string name, double value) => $"\"{name}\": {NumberText.Format(value)}";

    /// <summary>To two digits.</summary>
    private static double RoundedDown(double value)
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(value)) - 1);
        return unit * Math.Floor(value / unit);
    }

    private static int? Whole(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? NumberText.ParseWhole(text, option.Name) : null;

    /// <summary>The library's refusals name the configuration's keys, and not these flags.</summary>
    private static ArrayLayout Blaming(Option option, Func<ArrayLayout> build)
    {
        try
        {
            return build();
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException(option.Name, error.Problem);
        }
    }

    private ArrayLayout Grid(ParseResult parsed, List<string> keys)
    {
        var radiusM = Require.InRange(Verb.Number(parsed, _radius) ?? DefaultRadiusM, 1e-4, 1e4, _radius.Name);
        keys.Add(Key("radiusM", radiusM));
        if (Whole(parsed, _rings) is { } rings)
        {
            Require.That(parsed.GetValue(_subdivisions) is null, _rings.Name, $"this replaces {_subdivisions.Name}; give one of the two.");
            keys.AddRange("\"grid\": \"equiangular\"", Key("rings", rings));
            return Blaming(_rings, () => ArrayLayout.Equiangular(rings, radiusM));
        }

        var subdivisions = Whole(parsed, _subdivisions) ?? DefaultSubdivisions;
        keys.Add(Key("subdivisions", subdivisions));
        return Blaming(_subdivisions, () => ArrayLayout.Geodesic(subdivisions, radiusM));
    }
}
