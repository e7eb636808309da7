using Beamformer.Dsp.Geometry;

namespace Beamformer.Host.Contracts;

/// <summary>An element's boresight, and its roll about that.</summary>
internal sealed record OrientationResponse(int Element, double Nx, double Ny, double Nz, double RollDeg)
{
    /// <summary>Null where every element faces away from the origin, with no roll.</summary>
    public static IReadOnlyList<OrientationResponse>? AllOf(ArrayLayout layout) =>
        layout.IsRadial && !layout.HasRolls ? null : [.. layout.Boresights.Select((_, element) => Of(layout, element))];

    private static OrientationResponse Of(ArrayLayout layout, int element)
    {
        var (x, y, z) = layout.Boresights[element].Unit;
        return new OrientationResponse(element, x, y, z, layout.RollsDeg[element]);
    }
}
