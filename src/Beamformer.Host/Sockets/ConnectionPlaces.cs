namespace Beamformer.Host.Sockets;

/// <summary>Bounds the open connections. A new one always gets a place, since it may carry "safe", so an old one makes room.</summary>
internal sealed class ConnectionPlaces(int count)
{
    // From the one that has been unused the longest.
    private readonly LinkedList<Place> _places = new();

    /// <summary><paramref name="close"/> is called if this place is given to another. It must not block.</summary>
    public Place Take(Action close)
    {
        var place = new Place(this, close);
        Place? evicted = null;
        lock (_places)
        {
            if (_places.Count >= count)
            {
                evicted = LeastMissed();
                _places.Remove(evicted.Node);
            }

            _places.AddLast(place.Node);
        }

        evicted?.Close();
        return place;
    }

    /// <summary>A crowd that has never said anything goes before a script that is pausing. A few such may only have just come.</summary>
    private Place LeastMissed()
    {
        Place[] silent = [.. _places.Where(place => !place.HasSpoken)];
        if (silent.Length > count / 4)
        {
            return silent[0];
        }

        return _places.FirstOrDefault(place => place.MessagesUnderWay == 0) ?? _places.First!.Value;
    }

    private void Use(Place place, int change)
    {
        lock (_places)
        {
            place.HasSpoken = true;
            place.MessagesUnderWay += change;
            if (place.Node.List is not null)
            {
                _places.Remove(place.Node);
                _places.AddLast(place.Node);
            }
        }
    }

    private void Free(Place place)
    {
        lock (_places)
        {
            place.Node.List?.Remove(place.Node);
        }
    }

    internal sealed class Place : IDisposable
    {
        private readonly ConnectionPlaces _owner;

        public Place(ConnectionPlaces owner, Action close)
        {
            _owner = owner;
            Close = close;
            Node = new LinkedListNode<Place>(this);
        }

        public Action Close { get; }

        public LinkedListNode<Place> Node { get; }

        public bool HasSpoken { get; set; }

        public int MessagesUnderWay { get; set; }

        public void BeginMessage() => _owner.Use(this, 1);

        public void EndMessage() => _owner.Use(this, -1);

        public void Dispose() => _owner.Free(this);
    }
}
