using System.Numerics;
using Beamformer.Dsp.Fitting;
using Beamformer.Dsp.Steering;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Synthesis;

/// <summary>The weights of pencils and series from the mode strengths, with no fit. One thread may use it at a time.</summary>
internal sealed class SampledBeams(AntennaArray array, int vectorBits)
{
    // Every antenna gets its weight, whatever its channel is like.
    private readonly WeightEngine _engine = new(array.WithLearnt(null, []).WithDisabled([]), channels: null, vectorBits);
    private readonly int[] _unused = [.. array.Unused];

    // A channel whose cable is swapped gets the weight of the antenna that it reaches.
    private readonly int[] _antennas =
    [
        .. Enumerable.Range(0, array.Count).Select(channel => array.Learnt?.Antennas[channel][0] ?? channel),
    ];
    private readonly RollCorrection? _rolls = array.Patch is null ? null : new RollCorrection(array);
    private readonly SplitVector _lost = new(array.Unused.Count);
    private readonly SplitVector _product = new(array.Count);

    // The beams that the engine takes together. Patches need a correction for each beam, so there each is alone.
    private (BeamCommand Command, int[] Beams)[] _groups = [];

    public void Load(BeamCommand command)
    {
        int[] beams = [.. Enumerable.Range(0, command.Beams.Count).Where(index => !command.Beams[index].IsConjugate)];
        _groups =
        [
            .. beams
                .Chunk(_rolls is null ? beams.Length : 1)
                .Select(group => (command with { Beams = Array.ConvertAll(group, index => command.Beams[index]) }, group)),
        ];
    }

    /// <summary>Adds the weights, those of unused elements too, and gives the size of the largest term.</summary>
    public double Fill(Draft draft, double frequencyHz, Span<Complex> weights)
    {
        var largest = 0.0;
        Span<Aim> aims = stackalloc Aim[_groups[0].Beams.Length];
        foreach (var (command, beams) in _groups)
        {
            for (var place = 0; place < beams.Length; place++)
            {
                aims[place] = draft.Placings[beams[place]].Aim;
            }

            _engine.Load(command, draft.Cancellation);
            var peak = _engine.ComputeInDoubles(frequencyHz, aims, draft.Cancellation);
            largest = Math.Max(largest, peak);
            if (peak > 0)
            {
                Add(draft, beams[0], weights);
            }
        }

        return largest;
    }

    public void MuteUnused(Span<Complex> weights)
    {
        foreach (var element in _unused)
        {
            weights[element] = 0;
        }
    }

    /// <summary>Has the other elements make up for the unused ones.</summary>
    public void FillHoles(FitOperator filler, Span<Complex> weights)
    {
        for (var hole = 0; hole < _unused.Length; hole++)
        {
            _lost[hole] = weights[_unused[hole]] / _engine.Unit;
        }

        MuteUnused(weights);
        filler.AddWeights(_lost, _engine.Unit, _product, weights);
    }

    private void Add(Draft draft, int beam, Span<Complex> weights)
    {
        var real = _engine.PreciseReal;
        var imaginary = _engine.PreciseImaginary;
        var unit = _engine.Unit;
        var factors = _rolls is null ? [] : _rolls.FactorsFor(draft.Command.Beams[beam], draft.Placings[beam], draft.Polarization);
        for (var channel = 0; channel < weights.Length; channel++)
        {
            var antenna = _antennas[channel];
            var weight = new Complex(unit * real[antenna], unit * imaginary[antenna]);
            weights[channel] += factors.IsEmpty ? weight : factors[antenna] * weight;
        }
    }
}
