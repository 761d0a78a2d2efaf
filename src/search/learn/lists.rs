//! Many short lists in one allocation.

/// A list for each number below some count. Past that count, every list is empty.
pub struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Lists<T> {
        Lists { starts: vec![0], items: Vec::new() }
    }
}

impl<T> Lists<T> {
    /// From items with the numbers of their lists. Within a list they keep their order.
    pub fn grouping(mut numbered: Vec<(usize, T)>) -> Lists<T> {
        numbered.sort_by_key(|item| item.0);
        let mut lists = Lists { starts: Vec::new(), items: Vec::with_capacity(numbered.len()) };
        for (number, item) in numbered {
            lists.starts.resize(number + 1, lists.items.len() as u32);
            lists.items.push(item);
        }
        lists.starts.push(lists.items.len() as u32);
        lists
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.starts.push(self.items.len() as u32);
    }

    #[inline(always)]
    pub fn of(&self, number: usize) -> &[T] {
        match self.starts.get(number..number + 2) {
            Some(&[start, end]) => &self.items[start as usize..end as usize],
            _ => &[],
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &[T]> {
        (0..self.starts.len() - 1).map(|number| self.of(number))
    }
}
