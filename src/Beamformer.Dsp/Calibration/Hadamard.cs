namespace Beamformer.Dsp.Calibration;

/// <summary>A Hadamard matrix whose first row and column are all +1: Paley's, of a prime plus one, doubled any number of times.</summary>
internal sealed class Hadamard
{
    private readonly int _prime;
    private readonly bool[] _isSquare;

    /// <summary>The smallest of at least this order. Stored readings depend on the choice.</summary>
    public Hadamard(int leastOrder)
    {
        Order = Enumerable.Range(leastOrder, leastOrder + 4).First(order => PrimeOf(order) > 0);
        _prime = PrimeOf(Order);
        _isSquare = new bool[_prime];
        for (long root = 1; root < _prime; root++)
        {
            _isSquare[root * root % _prime] = true;
        }
    }

    public int Order { get; }

    public bool IsNegative(int row, int column)
    {
        var (outerRow, innerRow) = Math.DivRem(row, _prime + 1);
        var (outerColumn, innerColumn) = Math.DivRem(column, _prime + 1);
        var isInnerNegative = innerRow > 0 && innerColumn > 0 && !_isSquare[(innerColumn - innerRow + _prime) % _prime];
        return isInnerNegative ^ int.IsOddInteger(int.PopCount(outerRow & outerColumn));
    }

    /// <summary>0 if the order cannot be made this way.</summary>
    private static int PrimeOf(int order)
    {
        for (; order % 4 == 0; order /= 2)
        {
            var candidate = order - 1;
            if (Enumerable.Range(2, (int)Math.Sqrt(candidate) - 1).All(divisor => candidate % divisor != 0))
            {
                return candidate;
            }
        }

        return 0;
    }
}
