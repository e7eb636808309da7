using System.Numerics;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Dsp.Design;

/// <summary>What a beam loses when its weights are rounded to the nearest states of ideal parts of each size.</summary>
internal sealed class BitCosts
{
    private const double AttenuatorSpanDb = 32;

    private static readonly int[] PhaseSizes = [1, 2, 3, 4, 5, 6, 7, 8];

    // With no bits there is no attenuator, and every element that has a weight is at full drive.
    private static readonly int[] AttenuatorSizes = [0, 1, 2, 3, 4, 5, 6, 7];

    public BitCosts(BeamSolver solver, BeamSolution solution, BeamJudge judge, Stage stage)
    {
        Complex[] exact = [.. solution.Weights.Select(weight => weight / solution.FullDriveWeight)];
        Complex[][] sets =
        [
            exact,
            solver.DrivesOf(solution.Codes, solution.Command.FrequencyHz),
            .. PhaseSizes.Select(bits => Array.ConvertAll(exact, drive => WithPhaseBits(drive, bits))),
            .. AttenuatorSizes.Select(bits => Array.ConvertAll(exact, drive => WithAttenuatorBits(drive, bits))),
        ];
        var verdicts = judge.Judge(sets, sets.Length, stage);
        Unquantised = CostOf(verdicts[0], bits: null);
        OwnParts = CostOf(verdicts[1], bits: null);
        Phase = [.. verdicts.Skip(2).Zip(PhaseSizes, (verdict, bits) => CostOf(verdict, bits))];
        Attenuator = [.. verdicts.Skip(2 + PhaseSizes.Length).Zip(AttenuatorSizes, (verdict, bits) => CostOf(verdict, bits))];

        BitCost CostOf(Verdict verdict, int? bits) =>
            new()
            {
                Bits = bits,
                DirectivityDbi = Levels.Rounded(verdict.DirectivityDbi),
                LossDb = Levels.Rounded(verdicts[0].DirectivityDbi - verdict.DirectivityDbi),
                SidelobeDb = verdict.SidelobeDb is { } sidelobeDb ? Levels.Rounded(sidelobeDb) : null,
            };
    }

    public BitCost Unquantised { get; }

    public BitCost OwnParts { get; }

    public BitCost[] Phase { get; }

    public BitCost[] Attenuator { get; }

    private static Complex WithPhaseBits(Complex drive, int bits)
    {
        var stepRad = Math.Tau / (1 << bits);
        return Complex.FromPolarCoordinates(drive.Magnitude, stepRad * Math.Round(drive.Phase / stepRad));
    }

    /// <summary>An element with no weight stays off, so that a disabled one's leak is not laid to the bits.</summary>
    private static Complex WithAttenuatorBits(Complex drive, int bits)
    {
        if (drive == 0)
        {
            return 0;
        }

        var states = 1 << bits;
        var stepDb = AttenuatorSpanDb / states;
        var state = Math.Clamp(Math.Round(-Units.AmplitudeToDb(drive.Magnitude) / stepDb), 0, states - 1);
        return Complex.FromPolarCoordinates(Units.DbToAmplitude(-state * stepDb), drive.Phase);
    }
}
