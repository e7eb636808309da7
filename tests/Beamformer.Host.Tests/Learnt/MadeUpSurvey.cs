using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Elements.Learnt;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Control;
using Beamformer.Host.Operations;

namespace Beamformer.Host.Tests.Learnt;

/// <summary>A survey's result with random errors of every kind. Cables 1 and 5 are swapped, and element 3 is dead.</summary>
internal sealed class MadeUpSurvey(int seed, params double[] frequenciesHz)
{
    private readonly Random _random = new(seed);

    public static async Task<CalibrationFile> Apply(TestService service, int seed, SignalPath path, params double[] frequenciesHz)
    {
        var survey = new MadeUpSurvey(seed, frequenciesHz);
        var caller = service.Get<SafeCounter>().Stamp("test");
        var made = await service
            .Get<CalibrationOperations>()
            .MakeAsync(caller, (solver, _) => (survey.Of(solver.Nominal), "a survey", path), apply: true, disableDead: false);
        return made.Calibration;
    }

    public CalibrationResult Of(BeamSolver solver)
    {
        var count = solver.Array.Count;
        int[][] antennas = [.. Enumerable.Range(0, count).Select(channel => new[] { AntennaOf(channel), (channel + 2) % count })];
        Finding[] findings =
        [
            new(FindingKind.Swapped, [1, 5], "Cables 1 and 5 are swapped."),
            new(FindingKind.Dead, [3], "Element 3: dead."),
        ];
        return new CalibrationResult(frequenciesHz, [.. Enumerable.Range(0, count).Select(Gains)], findings, [])
        {
            Accuracy = new Accuracy(48, 0.005, 0.001, 0.02, 0.004) { Polarizations = [Polarization.Theta] },
            Learnt = LearntArray.Of(antennas, frequenciesHz.Select(_ => Antennas(solver.Array))),
            Chips =
            [
                Chips(isPhase: true, count, solver.Channels[0].Phase.Count),
                Chips(isPhase: false, count, solver.Channels[0].Attenuation.Count),
            ],
        };
    }

    private static int AntennaOf(int channel) => channel is 1 or 5 ? 6 - channel : channel;

    private ElementCalibration Gains(int element)
    {
        var (gainDb, phaseDeg) = (_random.NextDouble() - 0.5, 360 * _random.NextDouble());
        return new(element, [.. frequenciesHz.Select(_ => gainDb)], [.. frequenciesHz.Select((_, index) => phaseDeg + index)], 0.01, 0.1);
    }

    private LearntElements Antennas(AntennaArray array) =>
        new(
            [.. Noise(3, 0.1), .. new Complex[LearntElements.ShapeTerms - 3]],
            [.. Enumerable.Range(0, array.Count).Select(_ => Noise(LearntElements.RippleTerms(array), 0.02))],
            [.. Enumerable.Range(0, array.Count).Select(_ => (Complex[])[1, .. Noise(1, 0.1)])]
        );

    private LearntChips Chips(bool isPhase, int count, int states) =>
        new(
            isPhase,
            [.. Enumerable.Range(0, count)],
            PackedValues.Pack(Noise(frequenciesHz.Length * states, 0.01)),
            PackedValues.Pack(Noise(frequenciesHz.Length * count * LearntChips.BitsOf(states), 0.02))
        );

    private Complex[] Noise(int count, double size) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => Complex.FromPolarCoordinates(size * _random.NextDouble(), Math.Tau * _random.NextDouble())),
        ];
}
