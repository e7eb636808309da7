namespace Beamformer.Dsp;

internal static class Cancelling
{
    /// <summary>The same items, with a check of the token before each, so that a long query can be stopped.</summary>
    public static IEnumerable<T> Cancellable<T>(this IEnumerable<T> items, CancellationToken cancellation)
    {
        foreach (var item in items)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return item;
        }
    }
}
