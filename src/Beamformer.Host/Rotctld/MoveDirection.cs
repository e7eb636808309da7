using System.Globalization;
using Beamformer.Dsp;

namespace Beamformer.Host.Rotctld;

/// <summary>A direction of Hamlib's "move". A motor would run until it is stopped, but a beam takes one step.</summary>
internal sealed record MoveDirection(int Code, int RightDeg, int UpDeg, params string[] Names)
{
    private static readonly MoveDirection[] All =
    [
        new(2, 0, 1, "UP"),
        new(4, 0, -1, "DOWN"),
        new(8, -1, 0, "LEFT", "CCW"),
        new(16, 1, 0, "RIGHT", "CW"),
        new(32, -1, 1, "UP_LEFT", "UP_CCW"),
        new(64, 1, 1, "UP_RIGHT", "UP_CW"),
        new(128, -1, -1, "DOWN_LEFT", "DOWN_CCW"),
        new(256, 1, -1, "DOWN_RIGHT", "DOWN_CW"),
    ];

    public static MoveDirection Parse(string text)
    {
        var isNumber = double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var code);
        return All.FirstOrDefault(known => isNumber ? known.Code == code : known.Names.Contains(text, StringComparer.OrdinalIgnoreCase))
            ?? throw new InvalidInputException("direction", "it is not one of Hamlib's.");
    }

    public Position StepFrom(Position position) =>
        new(
            RightDeg == 0 ? position.AzimuthDeg : Position.Wrapped(position.AzimuthDeg + RightDeg),
            Math.Clamp(position.ElevationDeg + UpDeg, Position.MinElevationDeg, Position.MaxElevationDeg)
        );
}
