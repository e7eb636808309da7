using System.Collections.Immutable;
using System.Numerics;
using Beamformer.Dsp.Elements.Learnt;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Calibration;

/// <summary>The antennas as they are stored. Texts are <see cref="PackedValues"/>, and hold one element after another.</summary>
/// <param name="Antennas">For each channel, equally many antennas that it drives. The first is the one on its cable.</param>
/// <param name="Points">One for each of the calibration's frequencies.</param>
internal sealed record LearntArray(string Antennas, IReadOnlyList<LearntPoint> Points)
{
    public static LearntArray Of(int[][] antennas, IEnumerable<LearntElements> points) =>
        new(
            PackedValues.Pack(antennas.SelectMany(row => row)),
            [
                .. points.Select(point => new LearntPoint(
                    PackedValues.Pack(point.Shape),
                    PackedValues.Pack(point.Ripples.SelectMany(row => row)),
                    PackedValues.Pack(point.Mixing.SelectMany(row => row))
                )),
            ]
        );

    public LearntResponse ToResponse(AntennaArray array, IReadOnlyList<double> frequenciesHz)
    {
        const string Place = "learnt";
        var antennas = PackedValues.Integers(Antennas, Place);
        var perChannel = antennas.Length / array.Count;
        Require.That(
            perChannel > 0 && antennas.Length % array.Count == 0 && antennas.All(antenna => (uint)antenna < array.Count),
            Place,
            $"it is not of an array of {array.Count} elements."
        );
        Require.That(Points.Count == frequenciesHz.Count, Place, "it should have one point for each frequency.");

        // Higher frequencies may have more terms.
        static int TermsOf(LearntPoint point) => PackedValues.Integers(point.Shape, Place).Length / 2;
        var shapeTerms = Math.Max(1, Points.Max(TermsOf));
        Complex[] ShapeOf(LearntPoint point) =>
            [.. PackedValues.Complexes(point.Shape, TermsOf(point), Place), .. new Complex[shapeTerms - TermsOf(point)]];
        Complex[][] Rows(string text, int each) => [.. PackedValues.Complexes(text, (long)each * array.Count, Place).Chunk(each)];
        var points = Points.Select(point => new LearntElements(
            ShapeOf(point),
            Rows(point.Ripples, LearntElements.RippleTerms(array)),
            Rows(point.Mixing, perChannel)
        ));
        return new LearntResponse([.. antennas.Chunk(perChannel)], [.. frequenciesHz], [.. points]);
    }
}

/// <inheritdoc cref="LearntElements"/>
internal sealed record LearntPoint(string Shape, string Ripples, string Mixing);

/// <summary>
/// What some chips of one kind do beyond their configured states, in nepers and radians: a value for each state that they share, plus
/// one for each set bit of each chip. Texts are <see cref="PackedValues"/>, and hold one frequency after another.
/// </summary>
/// <param name="IsPhase">Whether they are the phase shifters, or else the attenuators.</param>
/// <param name="Elements">Whose they are.</param>
/// <param name="States">The shared values.</param>
/// <param name="Bits">For each element, from its lowest bit.</param>
internal sealed record LearntChips(bool IsPhase, IReadOnlyList<int> Elements, string States, string Bits)
{
    public static int BitsOf(int states) => BitOperations.Log2((uint)Math.Max(1, states - 1)) + 1;

    /// <summary>Puts the learnt tables in the place of the configured ones.</summary>
    public void ApplyTo(Channel[] channels, ImmutableArray<double> frequenciesHz)
    {
        const string Place = "chips";
        StateTable TableOf(int element) => IsPhase ? channels[element].Phase : channels[element].Attenuation;
        Require.That(
            Elements.Count > 0 && Elements.All(element => (uint)element < channels.Length),
            Place,
            "its elements are not this array's."
        );
        var count = TableOf(Elements[0]).Count;
        Require.That(Elements.All(element => TableOf(element).Count == count), Place, "it is of other parts.");

        var bitCount = BitsOf(count);
        var states = PackedValues.Complexes(States, (long)frequenciesHz.Length * count, Place);
        var bits = PackedValues.Complexes(Bits, (long)frequenciesHz.Length * Elements.Count * bitCount, Place);
        foreach (var (slot, element) in Elements.Index())
        {
            var nominal = TableOf(element);
            var learnt = new StateTable(count, (state, frequencyHz) =>
            {
                var (below, above, share) = Bracket.Of(frequenciesHz, frequencyHz);
                var logarithm = ((1 - share) * Logarithm(below, slot, state)) + (share * Logarithm(above, slot, state));
                return nominal.Response(state, frequencyHz) * Complex.Exp(logarithm);
            }).InPlaceOf(nominal);
            channels[element] = IsPhase ? channels[element] with { Phase = learnt } : channels[element] with { Attenuation = learnt };
        }

        Complex Logarithm(int frequency, int slot, int state)
        {
            var sum = states[(frequency * count) + state];
            for (var rest = state; rest != 0; rest &= rest - 1)
            {
                sum += bits[(((frequency * Elements.Count) + slot) * bitCount) + BitOperations.TrailingZeroCount(rest)];
            }

            return sum;
        }
    }
}
