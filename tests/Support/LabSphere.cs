using System.Text.Json.Nodes;

namespace Beamformer.Tests;

/// <summary>The lab sphere at 2 GHz, and its far field from chips' codes by a sum that shares nothing with the product.</summary>
internal sealed class LabSphere(JsonNode array)
{
    public const string Ground = """ "keepOut": [{ "name": "ground", "belowElevationDeg": 0, "maxDb": -20 }], """;

    private const double RadiusM = 0.15;
    private const double RadPerM = Math.Tau * 2e9 / 299_792_458;

    private readonly double[][] _positionsM =
    [
        .. array["positions"]!.AsArray().Select(at => at!.AsObject().Skip(1).Select(coordinate => (double)coordinate.Value!).ToArray()),
    ];

    /// <summary>The shipped configuration, with more keys at its top.</summary>
    public static string Config(string keys = "") =>
        File.ReadAllText(Repository.PathOf("hw-config/lab-sphere-92.json")).Replace("\"version\": 1,", $"\"version\": 1, {keys}");

    /// <summary>As it is mounted by default, +x is east, +y north and +z up.</summary>
    public Complex Field((int Phase, int Attenuation)[] chips, double azimuthDeg, double elevationDeg)
    {
        var (east, north) = double.SinCosPi(azimuthDeg / 180);
        var (up, level) = double.SinCosPi(elevationDeg / 180);
        var field = Complex.Zero;
        foreach (var (at, chip) in _positionsM.Zip(chips))
        {
            var aheadM = (at[0] * east * level) + (at[1] * north * level) + (at[2] * up);
            var amplitude = (1 + (aheadM / RadiusM)) / 2 * Math.Pow(10, -0.25 * chip.Attenuation / 20);
            field += Complex.FromPolarCoordinates(amplitude, (RadPerM * aheadM) - (Math.Tau * chip.Phase / 256));
        }

        return field;
    }

    /// <summary>The strongest field between two elevations, on a grid of 3°.</summary>
    public double Strongest((int Phase, int Attenuation)[] chips, int fromDeg, int toDeg) =>
        Enumerable
            .Range(0, ((toDeg - fromDeg) / 3) + 1)
            .Max(row => Enumerable.Range(0, 120).Max(column => Field(chips, 3 * column, fromDeg + (3 * row)).Magnitude));
}
