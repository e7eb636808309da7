using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;

namespace Soak;

/// <summary>The few beams that the clients ask for, and so every frame that could rightly be latched, as the emulator prints it.</summary>
internal sealed class Frames
{
    public const int Subdivisions = 2;
    public const double RadiusM = 0.1;

    private readonly BeamSolver _solver = new(new AntennaArray(Subdivisions, RadiusM));
    private readonly HashSet<string> _right;

    public Frames()
    {
        Safe = LineOf(_solver.Channels.Select(channel => channel.SafeCodes));
        _right =
        [
            Safe,
            .. from frequencyHz in FrequenciesHz
            from beam in Angles.Concat(Positions)
            select Of(new BeamCommand { FrequencyHz = frequencyHz, Beams = [beam] }),
        ];
    }

    public static double[] FrequenciesHz { get; } = [1.7e9, 1.9e9, 2e9, 2.2e9];

    public static Beam[] Angles { get; } =
    [.. Enumerable.Range(0, 40).Select(index => new Beam { ThetaDeg = 5 + (4 * index), PhiDeg = 137 * index % 360 })];

    public static Beam[] Positions { get; } =
    [.. Enumerable.Range(0, 40).Select(index => new Beam { ElevationDeg = 1 + (2 * index), AzimuthDeg = 101 * index % 360 })];

    public string Safe { get; }

    public static BeamCommand AnyCommand(Random random) =>
        new() { FrequencyHz = random.Pick(FrequenciesHz), Beams = [random.Pick(Angles)] };

    public bool IsRight(string line) => _right.Contains(line);

    public string Of(BeamCommand command) => LineOf(_solver.Solve(command).Codes);

    private static string LineOf(IEnumerable<ChannelCodes> codes) =>
        "{\"elements\":["
        + string.Join(
            ',',
            codes.Select(
                (pair, element) => $"{{\"element\":{element},\"phaseCode\":{pair.PhaseCode},\"attenuationCode\":{pair.AttenuationCode}}}"
            )
        )
        + "]}";
}

internal static class Chance
{
    public static T Pick<T>(this Random random, T[] items) => items[random.Next(items.Length)];
}
