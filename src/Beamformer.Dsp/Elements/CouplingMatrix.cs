using System.Numerics;
using System.Runtime.CompilerServices;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Elements;

/// <summary>I ± S at one frequency: from the waves sent into the feeds to what drives the elements.</summary>
internal sealed class CouplingMatrix
{
    // The widest vector of doubles.
    private const int PanelFeeds = 8;

    private readonly int _count;
    private readonly int _vectorBits;

    // For each panel of feeds and each element: the real parts, then the imaginary ones.
    private readonly double[] _values;

    public CouplingMatrix(AntennaArray array, double frequencyHz, int vectorBits)
    {
        _count = array.Count;
        _vectorBits = vectorBits;
        _values = new double[2 * _count * Lanes.Padded(_count)];
        var scattering = array.Coupling!.At(frequencyHz);
        var sign = array.CouplingModel == CouplingModel.Voltage ? 1 : -1;
        for (var element = 0; element < _count; element++)
        {
            for (var feed = 0; feed < _count; feed++)
            {
                var value = (element == feed ? 1 : 0) + (sign * scattering[element, feed]);
                var index = IndexOf(element, feed);
                _values[index] = value.Real;
                _values[index + PanelFeeds] = value.Imaginary;
            }
        }
    }

    public long SizeBytes => (long)sizeof(double) * _values.Length;

    /// <summary>What drives each element, for these waves into the feeds.</summary>
    public Complex[] Excitations(ReadOnlySpan<Complex> drives)
    {
        var excitations = new Complex[_count];
        for (var feed = 0; feed < _count; feed++)
        {
            for (int element = 0, index = IndexOf(0, feed); element < _count; element++, index += 2 * PanelFeeds)
            {
                excitations[element] += new Complex(_values[index], _values[index + PanelFeeds]) * drives[feed];
            }
        }

        return excitations;
    }

    /// <summary>Replaces a value for each element by one for each feed: the transpose of <see cref="Excitations"/>.</summary>
    public void ToFeeds(Span<Complex> values, SplitDoubles scratch)
    {
        switch (_vectorBits)
        {
            case 512:
                SumElements<Lanes512<double>>(values[.._count], scratch);
                break;
            case 256:
                SumElements<Lanes256<double>>(values[.._count], scratch);
                break;
            default:
                SumElements<Lanes128<double>>(values[.._count], scratch);
                break;
        }

        scratch.CopyTo(values);
    }

    private int IndexOf(int element, int feed) => (((feed / PanelFeeds * _count) + element) * 2 * PanelFeeds) + (feed % PanelFeeds);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumElements<TLanes>(ReadOnlySpan<Complex> values, SplitDoubles sums)
        where TLanes : struct, ILanes<TLanes, double>
    {
        ReadOnlySpan<double> matrix = _values;
        for (var feed = 0; feed < _count; feed += TLanes.Count)
        {
            ComplexLanes<TLanes> ofReal = default,
                ofImaginary = default;
            var index = IndexOf(0, feed);
            foreach (ref readonly var value in values)
            {
                var entry = new ComplexLanes<TLanes>(TLanes.Load(matrix, index), TLanes.Load(matrix, index + PanelFeeds));
                ofReal = ComplexLanes<TLanes>.MulAdd(TLanes.All(value.Real), entry, ofReal);
                ofImaginary = ComplexLanes<TLanes>.MulAdd(TLanes.All(value.Imaginary), entry, ofImaginary);
                index += 2 * PanelFeeds;
            }

            new ComplexLanes<TLanes>(ofReal.Real - ofImaginary.Imaginary, ofReal.Imaginary + ofImaginary.Real).Store(sums, feed);
        }
    }
}
