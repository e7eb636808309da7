using System.Text.Json.Nodes;
using Beamformer.Dsp.Design;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Configuration;
using static System.FormattableString;

namespace Beamformer.Host.Views;

/// <summary>A design with the text of its configuration, as the command line prints it and the service answers.</summary>
internal sealed record DesignReport(
    string Name,
    DesignWish Wish,
    int Elements,
    int Subdivisions,
    double RadiusM,
    double? MaxThetaDeg,
    double WorstDirectivityDbi,
    int RuleOfThumbElements,
    ElementSpacing Spacing,
    IReadOnlyList<string> Warnings,
    string Configuration
)
{
    // Closer than this, real elements seldom fit, and their coupling is no longer small.
    private const double TightWavelengths = 0.3;

    public static DesignReport Of(ArrayDesign design)
    {
        var wish = design.Wish;
        var sky = wish.MinElevationDeg > -90 ? Invariant($", above {wish.MinElevationDeg}°") : "";
        var name = Invariant($"{wish.DirectivityDbi} dBi, {wish.Band}{sky}");
        return new DesignReport(
            name,
            wish,
            design.Elements,
            design.Subdivisions,
            design.RadiusM,
            design.MaxThetaDeg,
            design.WorstDirectivityDbi,
            design.RuleOfThumbElements,
            design.Spacing,
            [.. WarningsFor(design)],
            ConfigurationOf(design, name)
        );
    }

    private static IEnumerable<string> WarningsFor(ArrayDesign design)
    {
        if (design.Spacing.GreatestWavelengths > 0.5)
        {
            yield return Invariant($"Neighbours are up to {design.Spacing.GreatestWavelengths:0.00} λ apart at the top of the band. ")
                + "The directivity holds there, but expect higher sidelobes.";
        }

        if (design.Spacing.LeastWavelengths < TightWavelengths)
        {
            yield return Invariant($"Neighbours are only {design.Spacing.LeastWavelengths:0.00} λ apart at the bottom of the band. ")
                + "Check that your elements fit, and assess the array with their coupling, which the design leaves out.";
        }
    }

    /// <summary>The link and the bank are those that the design was checked with, written out so that they can be edited.</summary>
    private static string ConfigurationOf(ArrayDesign design, string name)
    {
        var array = new JsonObject { ["radiusM"] = design.RadiusM, ["subdivisions"] = design.Subdivisions };
        if (design.MaxThetaDeg is { } maxThetaDeg)
        {
            array["maxThetaDeg"] = maxThetaDeg;
        }

        array["element"] = new JsonObject { ["model"] = "raisedCosine" };
        var bank = new JsonObject
        {
            ["link"] = "sim",
            ["parts"] = new JsonArray("generic-phase-8", "generic-attenuator-7"),
            ["elements"] = "all",
        };
        var file = new JsonObject
        {
            ["$schema"] = Templates.SchemaFileName,
            ["version"] = ConfigurationFile.CurrentVersion,
            ["name"] = name,
            ["band"] = new JsonObject { ["minHz"] = design.Wish.Band.MinHz, ["maxHz"] = design.Wish.Band.MaxHz },
            ["array"] = array,
            ["links"] = new JsonObject { ["sim"] = new JsonObject { ["kind"] = "simulated" } },
            ["banks"] = new JsonArray(bank),
        };
        return file.ToJsonString(JsonFormat.Options) + "\n";
    }
}
