using System.Net;

namespace Beamformer.Host.Scpi;

/// <summary>
/// Keeps the status that closed connections left, for tools that open one for each command. An address is all that tells such a client
/// from another. A connection works on a copy, so none can take an error from one that is open beside it.
/// </summary>
internal sealed class StatusMemory
{
    public const int MaxClients = 256;

    // From the client that has been away the longest.
    private readonly OrderedDictionary<IPAddress, StatusState> _states = [];

    public StatusState Recall(IPAddress client)
    {
        lock (_states)
        {
            return _states.GetValueOrDefault(client) ?? new StatusState();
        }
    }

    public void Keep(IPAddress client, StatusState recalled, StatusState left)
    {
        lock (_states)
        {
            _states.Remove(client, out var present);
            _states.Add(client, (present ?? recalled).WithChanges(recalled, left));
            if (_states.Count > MaxClients)
            {
                _states.RemoveAt(0);
            }
        }
    }
}
